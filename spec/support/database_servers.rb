# frozen_string_literal: true

require "etc"
require "fileutils"
require "tmpdir"
require "uri"
require_relative "processes"

# Throwaway PostgreSQL and MariaDB servers on loopback. Each method yields the URL of an empty database.
#
# Neither renews its statistics in the background. That would change a plan, and so the order of a query that has none,
# between two renders that a spec compares.
module DatabaseServers
  extend Processes

  class << self
    def postgresql
      bin = Dir["/usr/lib/postgresql/*/bin/"].max_by { _1[/\d+/].to_i }
      in_folder do |data, as_user|
        run!(*as_user, "#{bin}initdb", *%w[--no-sync --auth trust --username spec --encoding UTF8 --locale C], data,
             chdir: data)
        server = Processes::Server.new do |port|
          [*as_user, "#{bin}postgres", "-D#{data}", "-k#{data}", "-h127.0.0.1", "-p#{port}", "-F", "--autovacuum=off"]
        end
        sleep 0.1 until attempt("#{bin}pg_isready", "-h127.0.0.1", "-p#{server.port}", "-Uspec").last
        yield "postgresql://spec@127.0.0.1:#{server.port}/postgres"
      ensure
        server&.stop
      end
    end

    # PgBouncer in transaction mode, before the PostgreSQL at +url+. It yields a URL with prepared statements off, and
    # one with them on if this version can keep them.
    def pgbouncer(url)
      program = Dir["/usr/sbin/pgbouncer"].first || "pgbouncer"
      prepares = Gem::Version.new(run!(program, "--version")[/[\d.]+/]) >= Gem::Version.new("1.21")
      in_folder do |folder, as_user|
        server = Processes::Server.new do |port|
          File.write("#{folder}/settings.ini", pgbouncer_settings(URI(url).port, port, prepares))
          [*as_user, program, "#{folder}/settings.ini"]
        end
        yield([false, *(true if prepares)].map { "#{url.sub(/:\d+/, ":#{server.port}")}?prepared_statements=#{_1}" })
      ensure
        server&.stop
      end
    end

    def mariadb
      in_folder do |data, as_user|
        options = %W[--no-defaults --datadir=#{data} --innodb-flush-log-at-trx-commit=0 --character-set-server=utf8mb4]
        run!(*as_user, "mariadb-install-db", *options, chdir: data)
        options += %W[--socket=#{data}/socket --bind-address=127.0.0.1 --skip-grant-tables --innodb-stats-auto-recalc=0]
        server = Processes::Server.new do |port|
          [*as_user, Dir["/usr/sbin/mariadbd"].first || "mariadbd", *options, "--port=#{port}"]
        end
        yield "mysql2://spec@127.0.0.1:#{server.port}/test?encoding=utf8mb4"
      ensure
        server&.stop
      end
    end

    private

    def pgbouncer_settings(database_port, port, prepares) = <<~INI
      [databases]
      * = host=127.0.0.1 port=#{database_port} user=spec
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = #{port}
      unix_socket_dir =
      auth_type = any
      pool_mode = transaction
      server_round_robin = 1
      #{"max_prepared_statements = 200" if prepares}
    INI

    # No server runs as root.
    def in_folder
      folder = Dir.mktmpdir("props-database", "/tmp")
      user = Etc.getpwnam("nobody") if Process.uid.zero?
      File.chown(user.uid, user.gid, folder) if user
      yield folder, user ? %W[setpriv --reuid #{user.uid} --regid #{user.gid} --clear-groups] : []
    ensure
      FileUtils.rm_rf(folder)
    end
  end
end

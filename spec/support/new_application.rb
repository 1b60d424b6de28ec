# frozen_string_literal: true

# An application from `rails new`, with this checkout in its Gemfile and nothing that needs a network.
class NewApplication
  include Processes

  SKIPPED = %w[
    bundle git listen sprockets asset-pipeline javascript bootsnap test action-mailer action-mailbox action-text
    active-storage action-cable spring
  ].map { "--skip-#{_1}" }.freeze

  attr_reader :root

  def initialize(*options, gems: [], requires: nil, keeps: [])
    @root = File.join(Dir.mktmpdir("new", Rails.root), "blog")
    run!("rails", "new", root, *(SKIPPED - keeps.map { "--skip-#{_1}" }), *options, chdir: File.dirname(root))
    lines = %w[rails sqlite3 puma].union(gems).map { "gem #{_1.inspect}" }
    ours = "gem 'props_template_rs', path: #{PROJECT.inspect}#{", require: #{requires.inspect}" if requires}"
    write("Gemfile", [*lines, ours].join("\n"))
    sh("bundle install --local")
  end

  def sh(command) = run!(command, chdir: root, env: { "RAILS_ENV" => nil, "DATABASE_URL" => nil })

  # The output of +command+, and whether it succeeded.
  def try_sh(command) = attempt(command, chdir: root, env: { "RAILS_ENV" => nil, "DATABASE_URL" => nil })

  def write(path, text) = File.join(root, path).then { FileUtils.mkdir_p(File.dirname(_1)) && File.write(_1, text) }

  def read(path) = File.read(File.join(root, path))

  def files(pattern) = Dir.glob(pattern, base: root).sort

  # Yields the URL of a development server.
  def serve
    env = Bundler.unbundled_env.except("RAILS_ENV", "DATABASE_URL")
    server = Server.new(chdir: root, unsetenv_others: true) do
      [env, "bin/rails", "server", "-b", "127.0.0.1", "-p", _1.to_s]
    end
    yield server.url
  ensure
    server&.stop
  end

  def get(*paths) = serve { |url| paths.map { JSON.parse(sh("curl -sf --max-time 120 '#{url}#{_1}'")) } }
end

# frozen_string_literal: true

require "active_support/core_ext/string/filters"
require "timeout"

module Props
  module Loading
    # Sends statements to PostgreSQL in one round trip, by the pg gem's pipeline mode. Inside a transaction, it sends:
    #
    #   SAVEPOINT props_ahead                -- so that an error does not end the transaction
    #   SELECT set_config(...)               -- read-only, so that a database view has no effect, and with a time limit
    #   the statements, and a Sync           -- after an error, those up to here are skipped
    #   ROLLBACK TO props_ahead, RELEASE props_ahead, and a Sync
    #
    # Outside one it needs no savepoint, because all before a Sync is a transaction of its own.
    # @api private
    class Pipeline
      # A row weighs one, and one more for each of these bytes. So a trip keeps at most 10,000 rows, or about 20 MB.
      MAX_WEIGHT = 10_000
      BYTES_IN_A_WEIGHT = 2000

      # An interrupted trip is cancelled once it has been silent for the first of these, and cut off after the second.
      PATIENT_SECONDS = 0.1
      RECOVERY_SECONDS = 2

      # A shorter time limit of the application's stays.
      SETTINGS = <<~SQL.squish
        SELECT set_config('transaction_read_only', 'on', true), set_config('statement_timeout',
          CASE WHEN current_setting('statement_timeout')::interval BETWEEN '1ms' AND $1::text::interval
          THEN current_setting('statement_timeout') ELSE $1 END, true)
      SQL
      SAVEPOINT = "SAVEPOINT props_ahead"
      UNDOING = ["ROLLBACK TO props_ahead", "RELEASE props_ahead"].freeze

      # +name+ is that of its prepared statement, or nil.
      Request = Struct.new(:sql, :name, :binds)

      # The rows and the weight of each statement, up to the first that failed or that was too much.
      Replies = Struct.new(:rows, :weights, :is_full)

      def self.possible?(driver) = driver.respond_to?(:enter_pipeline_mode)

      def self.lost?(driver) = driver.finished? || driver.status != PG::CONNECTION_OK

      def self.aborted?(driver) = driver.transaction_status == PG::PQTRANS_INERROR

      # Takes a PG::Connection that has no statement running, and the seconds that each statement may take.
      def initialize(driver, time_limit)
        @driver = driver
        @time_limit = "#{(time_limit * 1000).ceil}ms"
        @status = driver.transaction_status
        @replies = Replies.new([], [], false)
        @weight = 0
        @is_sent = @has_savepoint = @is_done = false
      end

      # However this ends, the connection is then as it was before, or else it is lost.
      def run(requests)
        @driver.enter_pipeline_mode
        send_all(requests)
        read_all(requests.size)
        drain { @driver.get_result }
        restore
        @replies
      ensure
        recover unless @is_done
      end

      private

      def in_transaction? = @status != PG::PQTRANS_IDLE

      def send_all(requests)
        @driver.send_query_params(SAVEPOINT, []) if in_transaction?
        @driver.send_query_params(SETTINGS, [@time_limit])
        requests.each do |it|
          it.name ? @driver.send_query_prepared(it.name, it.binds) : @driver.send_query_params(it.sql, it.binds)
        end
        @driver.pipeline_sync
        if in_transaction?
          UNDOING.each { |sql| @driver.send_query_params(sql, []) }
          @driver.pipeline_sync
        end
        @is_sent = true
      end

      def read_all(count)
        return unless (in_transaction? ? 2 : 1).times.all? { read_reply { nil } }

        count.times { read_rows or break }
      end

      # The driver hands over one row at a time, so a statement with very many never has them all in memory.
      def read_rows
        rows = []
        weight_before = @weight
        @driver.set_single_row_mode
        is_read = read_reply { |row| rows << row if room_for?(row) }
        if is_read && !@replies.is_full
          @replies.rows << rows
          @replies.weights << (@weight - weight_before)
        end
        is_read
      end

      def room_for?(row)
        @weight += 1 + (row.sum { String === _1 ? _1.bytesize : 0 } / BYTES_IN_A_WEIGHT.to_f)
        !(@replies.is_full = @weight > MAX_WEIGHT)
      end

      # Yields each row of the next statement, and gives whether it succeeded.
      def read_reply(&)
        status = nil
        while (result = @driver.get_result)
          status = result.result_status
          result.values.each(&) unless @replies.is_full
          result.clear
        end
        [PG::PGRES_TUPLES_OK, PG::PGRES_COMMAND_OK].include?(status)
      end

      # The block gives the next result. One nil ends a statement, and two in a row end them all.
      def drain
        nils = 0
        nils = yield ? 0 : nils + 1 until nils == 2
      end

      # The savepoint is still there if the sending was cut short, or if the statement that was to undo it failed.
      def restore
        @driver.exit_pipeline_mode
        @driver.exec(UNDOING.join("; ")) if @is_sent ? Pipeline.aborted?(@driver) : @has_savepoint
        @is_done = @driver.transaction_status == @status
        raise PG::ConnectionBad, "The connection failed while queries were sent ahead." unless @is_done
      end

      def recover
        Timeout.timeout(RECOVERY_SECONDS) do
          @driver.pipeline_sync unless @is_sent || @driver.pipeline_status == PG::PQ_PIPELINE_OFF
          drain { leftover_result }
          restore
        end
      rescue PG::Error, Timeout::Error
        nil # The first error is the one to raise.
      ensure
        cut_off unless @is_done
      end

      # Unless all was sent, nothing has been read before, so the results tell how far the sending came.
      def leftover_result
        @driver.cancel until @driver.block(PATIENT_SECONDS)
        result = @driver.get_result
        @has_savepoint = true if result&.cmd_status == "SAVEPOINT"
        @has_savepoint = false if result&.cmd_status == "RELEASE"
        result
      end

      # Rails knows what to do with a connection that is lost, but not with one that is closed behind its back.
      def cut_off
        @driver.socket_io.shutdown
        loop { @driver.consume_input } # It raises at the end of the input.
      rescue PG::Error, SystemCallError
        @driver.close if @driver.status == PG::CONNECTION_OK
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../shortcuts/shortcut"
require_relative "../stock/stock"
require_relative "active_record/preload_plan"
require_relative "active_record/surroundings"
require_relative "hooks"
require_relative "waiting_preload"

module Props
  module Loading
    # The preloads that one render has put off, and the moments at which they run.
    # @api private
    class WaitingPreloads < Shortcut
      # A view may load relations without end, as `find_each` does. Past this many earlier rows, the oldest run.
      CAPACITY = 2000
      MAX_PARTS = 64

      # A failed statement would end it, and another thread would not have its rows or its settings.
      IN_TRANSACTION = ["a transaction is open", "Render outside it."].freeze
      STATEMENT = ["a statement that is no plain read came first", "Send that before or after the view."].freeze

      def initialize(hits)
        super()
        @hits = hits
        @all = []
        @seen_reversals = nil
        @is_running = @is_digging = false
      end

      def any? = !@all.all?(&:done?)

      # What the preloader loads in turn does not wait.
      def running? = @is_running

      def note_dig = @is_digging = true

      # Takes the records that +relation+ has just loaded. Gives false if Rails is to preload as usual.
      def add(relation, records)
        plan = plan_for(relation, records)
        return false if plan.nil? || plan.parts.empty?

        running { WaitingPreload.run(relation, plan.at_once, records) } if plan.at_once.any?
        surroundings = Surroundings.new
        wait(plan.parts.map { |part| WaitingPreload.new(part, relation, records, surroundings) })
        true
      end

      # Something is about to use the association +name+ of +record+, or all of them if that is nil. Another thread
      # has another connection, so it loads only for its own record.
      def touch(record, name)
        @all.each do |preload|
          owner = preload.owed_to(record, name) or next
          next preload.run([owner]) unless preload.on_own_thread?

          run_guess(preload, @is_digging ? [owner] : @hits.likely_readers(preload.waiting, owner))
        end
      end

      # A cached block is about to run. Its row is among those that are not known to have hit.
      def run_for_misses
        return if @is_digging || @seen_reversals == @hits.reversals

        @seen_reversals = @hits.reversals
        @all.each { |preload| run_guess(preload, @hits.likely_readers(preload.waiting)) }
      end

      # Rails has already emptied its query cache for a write, so what they read must not stay there.
      def run_before_statement
        return unless any?

        note_reason(nil, "preload", *STATEMENT)
        run_all
        ::ActiveRecord::Base.clear_query_caches_for_current_thread
      end

      def run_all
        @all.each { |preload| run(preload, preload.waiting) }
        @all = []
      end

      def drop
        Hooks.stop_waiting(self)
        @all.each(&:drop)
        @all = []
      end

      private

      def plan_for(relation, records)
        model = relation.klass
        plan = attempt(model, "preload") do
          refuse(*IN_TRANSACTION) if model.connection_pool.active_connection?&.current_transaction&.joinable?
          shared(Stock.owner_of(relation), :preloader) { expect_stock(Stock.owner_of(relation), :preload_associations) }
          shared(model, :preloads, facts = PreloadPlan.facts(relation, records)) { PreloadPlan.new(*facts) }
        end
        plan&.refusals&.each { |name, refusal| note_reason(model, "preload of #{name}", refusal.cause, refusal.remedy) }
        plan
      end

      def wait(preloads)
        Hooks.start_waiting(self)
        @seen_reversals = nil
        earlier = @all.reject(&:done?)
        @all = earlier + preloads
        earlier.shift.then { run(_1, _1.waiting) } while too_many?(earlier)
      end

      def too_many?(preloads) = preloads.size > MAX_PARTS || preloads.uniq(&:relation).sum(&:size) > CAPACITY

      # If the first guess at who needs it was short, all the others get it. So it never runs once for each row.
      def run_guess(preload, records) = (run(preload, preload.untouched? ? records : preload.waiting) if records.any?)

      def run(preload, records) = running { preload.run(records) }

      def running
        was_running = @is_running
        @is_running = true
        yield
      ensure
        @is_running = was_running
      end
    end
  end
end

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
      # A loop may load a relation for each row. Past this many parts, the oldest runs.
      CAPACITY = 64

      def initialize(groups, hits)
        super()
        @groups = groups
        @hits = hits
        @fiber = Fiber.current
        @all = []
        @seen_reversals = nil
        @is_running = @is_digging = @is_in_transaction = false
      end

      def any? = !@all.all?(&:done?)

      # What the preloader loads in turn does not wait.
      def running? = @is_running

      # Whether any statement could leave the connection unable to run them, by failing inside a transaction.
      def at_risk? = @is_in_transaction && !@is_running

      def note_dig = @is_digging = true

      # Takes the records that +relation+ has just loaded. Gives false if Rails is to preload as usual.
      def add(relation, records)
        plan = plan_for(relation, records)
        return false if plan.nil? || plan.parts.empty?

        running { WaitingPreload.run(relation, plan.at_once, records) } if plan.at_once.any?
        @is_in_transaction ||= relation.klass.connection_pool.with_connection { _1.current_transaction.joinable? }
        surroundings = Surroundings.new
        wait(plan.parts.map { |part| WaitingPreload.new(part, relation, records, surroundings) })
        true
      end

      # Something is about to use the association +name+ of +record+, or all of them if that is nil. Another fiber may
      # have another connection, so it loads only for its own record.
      def touch(record, name)
        @all.each do |preload|
          owner = preload.owed_to(record, name) or next
          next preload.run([owner]) unless Fiber.current.equal?(@fiber)

          run(preload, @is_digging && preload.untouched? ? [owner] : @hits.likely_readers(preload.waiting, owner))
        end
      end

      # A cached block is about to run. Its row is among those that are not known to have hit.
      def run_for_misses
        return if @is_digging || @seen_reversals == @hits.reversals

        @seen_reversals = @hits.reversals
        @all.each { |preload| run(preload, @hits.likely_readers(preload.waiting)) }
      end

      # Rails has already emptied its query cache for a write, so what they read must not stay there.
      def run_before_statement
        return unless any?

        run_all
        ::ActiveRecord::Base.clear_query_caches_for_current_thread
      end

      def run_all
        @all.each { |preload| run(preload, preload.waiting) }
        @all = []
        @is_in_transaction = false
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
          shared(Stock.owner_of(relation), :preloader) { expect_stock(Stock.owner_of(relation), :preload_associations) }
          shared(model, :preloads, facts = PreloadPlan.facts(relation, records)) { PreloadPlan.new(*facts) }
        end
        plan&.refusals&.each { |name, refusal| note_reason(model, "preload of #{name}", refusal.cause, refusal.remedy) }
        plan
      end

      def wait(preloads)
        Hooks.start_waiting(self)
        @seen_reversals = nil
        @all = @all.reject(&:done?) + preloads
        @all[0...-CAPACITY].each { |preload| run(preload, preload.waiting) }
      end

      def run(preload, records) = @groups.add_associated(running { preload.run(records) })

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

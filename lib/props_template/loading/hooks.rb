# frozen_string_literal: true

require_relative "../rails/active_record/statements"
require_relative "recent_queries"

module Props
  module Loading
    # The places where ActiveRecord is about to run an association's query or a relation's preloads. Each hook asks the
    # running fiber's Loader, and goes on as Rails does if there is none or it answers nil.
    # @api private
    module Hooks
      LOADER = :props_template_loader

      # On every association.
      module Association
        # A forced reload asks for rows that are fresh, and so does that of a record.
        def reload(force = false) # rubocop:disable Style/OptionalBooleanParameter
          Thread.current[LOADER]&.end_batches if force
          super
        end

        private

        def find_target(...)
          Hooks.batcher&.records(self) || super.tap { |found| RecentQueries.current&.add(found) if Array === found }
        end
      end

      # On `has_many`, with or without `through`. Each method leaves the association as Rails' own would.
      module HasMany
        # To find these modules for each new proxy, Rails builds two relations.
        def extensions
          loader = Thread.current[LOADER]
          loader ? loader.extensions(reflection) { super } : super
        end

        def size
          count = (Hooks.batcher&.count(self, true) if counts_by_query?) or return super

          loaded! if count.zero?
          count
        end

        def empty?
          count = (Hooks.batcher&.count(self, false) if counts_by_query?)
          count ? count.zero? : super
        end

        def ids_reader
          @association_ids = Hooks.batcher&.column(self, reflection.association_primary_key) if nothing_in_memory?
          super
        end

        private

        def nothing_in_memory? = Thread.current[LOADER] && !loaded? && !@association_ids && target.empty?

        def counts_by_query? = nothing_in_memory? && !reflection.has_cached_counter?
      end

      # On what a `has_many` reader gives. Once that has made its relation, its queries are those of the relation.
      module Proxy
        def calculate(operation, column_name)
          counts_rows = operation == :count && (column_name in nil | :all)
          (Hooks.batcher&.count(@association, true) if counts_rows && !@scope) || super
        end

        def exists?(*conditions)
          count = (Hooks.batcher&.count(@association, false) if conditions.empty? && !@scope)
          count ? count.positive? : super
        end
        ruby2_keywords :exists?

        def pluck(*columns) = (batched_column(columns.first) if columns in [String | Symbol]) || super
        ruby2_keywords :pluck

        def ids = batched_column(klass.primary_key) || super

        private

        def batched_column(name) = (Hooks.batcher&.column(@association, name) unless @scope || loaded?)
      end

      # On every relation. Rails calls this with the records that it has just loaded.
      module Relation
        def preload_associations(records)
          has_preloads = preload_values.any? || (includes_values.any? && !eager_loading?)
          super unless has_preloads && Thread.current[LOADER]&.postpone_preloads(self, records)
          RecentQueries.current&.add(records, has_preloads:)
        end
      end

      # On every record. All that reads its associations comes through one of these.
      module Record
        def association_cached?(name) = super || (Hooks.touch(self, name) && super)

        def reload(...)
          Hooks.touch(self, nil)
          Thread.current[LOADER]&.end_batches
          super
        end

        # Marshal asks this before it reads the variables of a record.
        def respond_to?(name, include_private = false) # rubocop:disable Style/OptionalBooleanParameter
          Hooks.touch(self, nil) if name == :marshal_dump
          super
        end

        private

        def association_instance_get(name) = super || (super if Hooks.touch(self, name))
      end

      # On every connection, behind Rails' query cache.
      module Selects
        def select_all(arel, name = nil, binds = [], **options)
          loader = Thread.current[LOADER]
          query = loader&.query(self, arel, name, binds, options) or return super

          loader.result(query) { super(query.arel, name, query.binds, **query.options) }
        end
      end

      # Rails sends BEGIN with a transaction's first statement, which is too late for a preload to run before it.
      module Transactions
        def begin_transaction(...)
          Statements.announce("BEGIN", "TRANSACTION")
          super
        end
      end

      # On every controller.
      module Action
        private

        def process_action(...) = RecentQueries.noting { super(...) }
      end

      # The WaitingPreloads of the views that are running. A view may hand a record to another thread.
      @waiting = [].freeze
      @lock = Mutex.new

      class << self
        def install
          ::ActiveRecord::Associations::Association.prepend(Association)
          ::ActiveRecord::Associations::HasManyAssociation.prepend(HasMany)
          ::ActiveRecord::Associations::CollectionProxy.prepend(Proxy)
          ::ActiveRecord::ConnectionAdapters::TransactionManager.prepend(Transactions)
          ::ActiveRecord::ConnectionAdapters::DatabaseStatements.prepend(Selects)
          ::ActiveRecord::Relation.prepend(Relation)
          ::ActiveRecord::Base.include(Record)
          ActiveSupport.on_load(:action_controller) { prepend Action }
        end

        def batcher = Thread.current[LOADER]&.batcher

        # Gives whether any preloads were waiting.
        def touch(record, name) = @waiting.each { |preloads| preloads.touch(record, name) }.any?

        def start_waiting(preloads) = @lock.synchronize { @waiting |= [preloads] }

        def stop_waiting(preloads) = (@lock.synchronize { @waiting -= [preloads] } if @waiting.include?(preloads))
      end
    end
  end
end

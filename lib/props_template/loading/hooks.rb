# frozen_string_literal: true

module Props
  module Loading
    # The places where ActiveRecord is about to run an association's query, or a relation's preloads.
    #
    # Each hook asks the running fiber's loader, and goes on as Rails does if there is none or it answers nil.
    # @api private
    module Hooks
      LOADER = :props_template_loader
      PRELOADS = :props_template_preloads

      # On the class of every association. Rails makes one when a record's association is first used in any way.
      module NewAssociation
        # The preloader uses the new object, so the `initialize` of each subclass must have ended.
        def new(owner, reflection, ...)
          association = super
          Thread.current[PRELOADS]&.keep_for(owner, reflection.name) do
            owner.__send__(:association_instance_set, reflection.name, association)
          end
          association
        end
      end

      # On every association.
      module Association
        private

        def find_target(...) = Thread.current[LOADER]&.records(self) || super
      end

      # On `has_many`, with or without `through`. Each method leaves the association as Rails' own would.
      module HasMany
        # To find these modules for each new proxy, Rails builds two relations.
        def extensions
          loader = Thread.current[LOADER]
          loader ? loader.extensions(reflection) { super } : super
        end

        def size
          loader = Thread.current[LOADER]
          count = (loader.count(self) if loader && counts_by_query?) or return super

          loaded! if count.zero?
          count
        end

        def empty?
          loader = Thread.current[LOADER]
          count = (loader.count(self) if loader && counts_by_query?)
          count ? count.zero? : super
        end

        def ids_reader
          loader = Thread.current[LOADER]
          @association_ids = loader.column(self, reflection.association_primary_key) if loader && nothing_in_memory?
          super
        end

        private

        def nothing_in_memory? = !loaded? && !@association_ids && target.empty?

        def counts_by_query? = nothing_in_memory? && !reflection.has_cached_counter?
      end

      # On what a `has_many` reader gives. Once that has made its relation, its queries are those of the relation.
      module Proxy
        def calculate(operation, column_name)
          counts_rows = operation == :count && (column_name in nil | :all)
          (Thread.current[LOADER]&.count(@association) if counts_rows && !@scope) || super
        end

        def exists?(*conditions)
          count = (Thread.current[LOADER]&.count(@association) if conditions.empty? && !@scope)
          count ? count.positive? : super
        end
        ruby2_keywords :exists?

        def pluck(*columns) = (batched_column(columns.first) if columns in [String | Symbol]) || super
        ruby2_keywords :pluck

        def ids = batched_column(klass.primary_key) || super

        private

        def batched_column(name) = (Thread.current[LOADER]&.column(@association, name) unless @scope || loaded?)
      end

      # On every relation. Rails calls this with the records that it has just loaded.
      module Relation
        def preload_associations(records) = Thread.current[LOADER]&.postpone_preloads(self, records) || super
      end

      # On every record.
      module Record
        def association_cached?(name)
          Thread.current[PRELOADS]&.keep_for(self, name) { nil }
          super
        end
      end

      class << self
        def install
          ::ActiveRecord::Associations::Association.singleton_class.prepend(NewAssociation)
          ::ActiveRecord::Associations::Association.prepend(Association)
          ::ActiveRecord::Associations::HasManyAssociation.prepend(HasMany)
          ::ActiveRecord::Associations::CollectionProxy.prepend(Proxy)
          ::ActiveRecord::Relation.prepend(Relation)
          ::ActiveRecord::Base.include(Record)
        end
      end
    end
  end
end

# frozen_string_literal: true

module Props
  module Loading
    # What relations and records hold in memory. Nothing here runs a query or any of the application's code.
    # @api private
    module LoadedRecords
      NONE = [].freeze

      class << self
        # The Array behind a relation that is loaded, or nil.
        def of_relation(relation)
          is_proxy = ::ActiveRecord::Associations::CollectionProxy === relation
          return relation.instance_variable_get(:@records) unless is_proxy

          relation.target if relation.loaded?
        end

        # The records in +items+, and in the collections that it holds, down to +depth+ levels.
        def among(items, depth = 3)
          return [items] if ::ActiveRecord::Base === items
          return NONE if depth.zero?

          elements = elements_of(items)
          elements.all?(::ActiveRecord::Base) ? elements : elements.flat_map { |element| among(element, depth - 1) }
        end

        # Whether the association +name+ of +record+ has been used in any way.
        def used?(record, name) = associations(record).key?(name)

        def loaded?(record, name) = associations(record)[name]&.loaded?

        # For each association that some of +records+ have loaded, the records that it holds.
        def associated_with(records)
          targets = Hash.new { |by_name, name| by_name[name] = [] }
          records.each do |record|
            associations(record).each do |name, association|
              target = association.instance_variable_get(:@target)
              targets[name].concat(target) if Array === target
              targets[name] << target if ::ActiveRecord::Base === target
            end
          end
          targets.values
        end

        private

        def associations(record) = record.instance_variable_get(:@association_cache)

        def elements_of(items)
          case items
          when Array then items
          when Hash then items.to_a
          when Set then items.to_a
          when ::ActiveRecord::Relation then of_relation(items) || NONE
          else NONE
          end
        end
      end
    end
  end
end

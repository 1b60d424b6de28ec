# frozen_string_literal: true

module Props
  module Loading
    # What relations and records hold in memory. Nothing here runs a query or any of the application's code.
    # @api private
    module LoadedRecords
      NONE = [].freeze

      # A decorator can pass for its record under `is_a?` and `===`, but not under Ruby's own method.
      IS_A = Kernel.instance_method(:is_a?)

      class << self
        # The records in +items+, and in the collections that it holds, down to +depth+ levels.
        def among(items, depth = 3)
          return [items] if record?(items)
          return NONE if depth.zero?

          elements = elements_of(items)
          elements.all? { record?(_1) } ? elements : elements.flat_map { |element| among(element, depth - 1) }
        end

        # By name, the associations of +record+ that have been used. A `clone` has the same Hash.
        def associations(record) = record.instance_variable_get(:@association_cache)

        # The row that +record+ was made from or saved as. nil for a new one, whose defaults may not have run yet.
        def raw_values(record)
          attributes = record.instance_variable_get(:@attributes)
          attributes.instance_variable_get(:@values) ||
            (attributes.values_before_type_cast unless record.instance_variable_get(:@new_record))
        end

        # For each association that some of +records+ have loaded, the records that it holds.
        def associated_with(records)
          targets = Hash.new { |by_name, name| by_name[name] = [] }
          records.each do |record|
            associations(record).each { |name, it| targets[name].concat(among(it.instance_variable_get(:@target))) }
          end
          targets.values
        end

        private

        def record?(object) = IS_A.bind_call(object, ::ActiveRecord::Base)

        def elements_of(items)
          case items
          when Array, Hash, Set then items.to_a
          when ::ActiveRecord::Associations::CollectionProxy then items.loaded? ? items.target : NONE
          when ::ActiveRecord::Relation then items.instance_variable_get(:@records) || NONE
          else NONE
          end
        end
      end
    end
  end
end

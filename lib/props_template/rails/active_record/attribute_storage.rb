# frozen_string_literal: true

require_relative "../../stock/stock"

module Props
  # Where ActiveRecord keeps a record's raw values. The native reader follows the same way, in
  # ext/props_template_rs/src/values/records/row.rs, and only on a Rails where these checks pass.
  # @api private
  module AttributeStorage
    class << self
      def known?
        @known = probe if @known.nil?
        @known
      end

      # The classes of a record's attributes, of its row, and of an attribute that has not been assigned.
      def classes = @classes ||= [set_class, row_class, ActiveModel::Attribute.from_database("", nil, nil).class].freeze

      # The methods between a generated reader and the raw value, by class.
      def layers = classes.zip([%i[fetch_value], %i[fetch], %i[value type_cast]]).select(&:first)

      # The column that the reader +name+ gives unchanged, if ActiveRecord generated that reader.
      def column_read_by(model, name)
        return unless model.public_method_defined?(name) && !model.attribute_alias?(name)

        reader = model.instance_method(name)
        return unless Stock.method?(reader) && reader.original_name == name

        if generated?(model, name) then name.name
        elsif name == :id && reader.owner.name&.end_with?("PrimaryKey") then model.primary_key
        end
      end

      def generated?(model, name)
        model.public_method_defined?(name) &&
          model.instance_method(name).owner.is_a?(ActiveRecord::AttributeMethods::GeneratedAttributeMethods)
      end

      private

      def set_class = ActiveModel::LazyAttributeSet

      # Rails 8 gives rows that share their column names. Before it, a row is a Hash.
      def row_class = (ActiveRecord::Result::IndexedRow if ActiveRecord::Result.const_defined?(:IndexedRow))

      def probe
        types = %w[raw cast assigned].index_with { ActiveModel::Type::Integer.new }
        row = types.transform_values { "1" }
        other_types = {}
        set = ActiveModel::AttributeSet::Builder.new(types).build_from_database(row, other_types)
        set.fetch_value("cast")
        set.write_from_user("assigned", 2)
        set.instance_of?(set_class) && holds?(set, types:, values: row, additional_types: other_types) &&
          remembers?(set) && holds?(set["cast"], value: 1, value_before_type_cast: row["cast"]) && rows_known?
      rescue StandardError
        false
      end

      def holds?(set, parts) = parts.all? { |name, part| set.instance_variable_get(:"@#{name}").equal?(part) }

      def remembers?(set)
        set.instance_variable_get(:@casted_values) == { "cast" => 1 } &&
          set.instance_variable_get(:@attributes).keys == ["assigned"]
      end

      def rows_known?
        return true unless row_class

        row = ActiveRecord::Result.new(%w[a b], [[7, 8]]).indexed_rows.first
        %i[@column_indexes @row].map { |name| row.instance_variable_get(name) } == [{ "a" => 0, "b" => 1 }, [7, 8]]
      end
    end
  end
end

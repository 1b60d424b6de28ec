# frozen_string_literal: true

require_relative "../../stock/facts"
require_relative "../../stock/libraries"
require_relative "../../stock/stock"

module Props
  # Where ActiveRecord keeps a record's raw values. The native reader follows the same way, in
  # ext/props_template_rs/src/values/records/row.rs, and only on a Rails where these checks pass.
  # @api private
  module AttributeStorage
    # What a record calls for `record[:name]`, for `record.name?` and for its cache key.
    INDEX_METHODS = %i[[] read_attribute].freeze
    QUERY_METHODS = %i[attribute? query_attribute _query_attribute query_cast_attribute []].freeze
    CACHE_KEY_METHODS = %i[
      cache_key_with_version cache_key cache_version new_record? model_name has_attribute? cache_versioning
      cache_timestamp_format attribute_before_type_cast _read_attribute id
    ].freeze
    VERSION_READERS = %i[updated_at updated_at_before_type_cast].freeze

    class << self
      def known?
        @known = probe if @known.nil?
        @known
      end

      # The classes of a record's attributes, of its row, and of an attribute that has not been assigned.
      def classes
        unchanged_class = ActiveModel::Attribute.from_database("", nil, nil).class
        { set_class:, row_class:, unchanged_class: }
      end

      # The methods between a generated reader and the raw value, by class.
      def layers = classes.values.zip([%i[fetch_value], %i[fetch], %i[value type_cast]]).select(&:first)

      # The column that the reader +name+ gives unchanged, if ActiveRecord generated that reader.
      def column_read_by(model, name)
        return if model.attribute_alias?(name)
        return Facts.ask(model, :primary_key) if name == :id && Stock.methods_of?(model, :id)

        name.name if generated?(model, name)
      end

      # Whether ActiveRecord generated the public method +name+, under that name, for one of the model's attributes.
      def generated?(model, name)
        method = Stock.find(model, name)
        Libraries.generated?(method) && model.public_method_defined?(name) &&
          method.owner.is_a?(ActiveRecord::AttributeMethods::GeneratedAttributeMethods)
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

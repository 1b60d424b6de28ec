# frozen_string_literal: true

require_relative "../rails/active_record/attribute_storage"
require_relative "../rails/active_record/models"
require_relative "chain"
require_relative "column_kind"
require_relative "shortcut"

module Props
  # Decides what the native reader may read from a model's raw values.
  # @api private
  class Records < Shortcut
    # ActiveRecord generates such methods for another column, so one of them may stand in for the reader.
    DERIVED_SUFFIX = /_(was|(previous_)?change|previously_was|(in|for)_database|before_(type_cast|last_save))\z/
    DERIVED_PARTS = /\Asaved_change_to_|#{DERIVED_SUFFIX}|_change_to_be_saved\z/
    DERIVED_ENDS = %w[_was _change _database _cast _save _saved].freeze

    CACHE_KEY_METHODS = %i[
      cache_key_with_version cache_key cache_version new_record? model_name has_attribute? cache_versioning
      cache_timestamp_format updated_at_before_type_cast attribute_before_type_cast _read_attribute id updated_at
    ].freeze

    def initialize
      super
      @kinds = ColumnKind.new
      @stock_keys = {}.compare_by_identity
    end

    # What `Column::new` in the binding takes, or nil. +name+ is a reader's, or with +is_chain+ the text of a Chain.
    def column_plan(model, name, is_chain)
      return unless Models.model?(model)

      chain = is_chain ? Chain.parse(name) : Chain.reader(name)
      attempt(model, chain.attribute) do
        types = model.attribute_types
        column = column_of(model, chain, types)
        kind = @kinds.of(types[column])
        [-column, types, *AttributeStorage.classes, kind, chain.conversion(kind)]
      end
    end

    # What the cache keys of +model+ begin with, if the rest is the id and `updated_at` in microseconds.
    def model_cache_key(model)
      return if !stock_cache_key?(model) || ENV["RAILS_CACHE_ID"] || ENV["RAILS_APP_VERSION"]

      -model.model_name.cache_key if model.cache_versioning && model.cache_timestamp_format == :usec
    end

    # Whether asking a record of +model+ for its cache key runs only Rails' own code.
    def stock_cache_key?(model)
      @stock_keys.fetch(model) do
        @stock_keys[model] = Models.model?(model) && attempt(model, "cache!") do
          expect_stock(model, *CACHE_KEY_METHODS)
          expect_stock(ActiveSupport::Cache.singleton_class, :expand_cache_key, :retrieve_cache_key)
          true
        end
      end
    end

    private

    def column_of(model, chain, types)
      name = chain.attribute
      refuse("it is an alias", "Use the column's own name.") if model.attribute_alias?(name)
      refuse unless types.key?(name.name) || name == :id
      expect_stock_storage(model)
      column = chain.index? ? indexed_column(model, name) : read_column(model, name, types)
      expect_stock_query(model, name) if chain.query?
      types.key?(column) ? column : refuse
    end

    def expect_stock_storage(model)
      expect_once(model) { expect_stock(model, :_read_attribute) }
      expect_once(:storage) do
        refuse(*UNKNOWN_RAILS) unless AttributeStorage.known?
        AttributeStorage.layers.each { |layer, names| expect_stock(layer, *names) }
      end
    end

    def read_column(model, name, types)
      refuse("Rails also generates that name for another column", "Rename the column.") if derived?(name.name, types)
      AttributeStorage.column_read_by(model, name) || expect_stock(model, name)
    end

    def derived?(name, types)
      (name.end_with?(*DERIVED_ENDS) || name.start_with?("saved_")) && name.match?(DERIVED_PARTS) &&
        types.key?(name.sub(DERIVED_PARTS, ""))
    end

    # Before Rails 7.1, `record[:id]` is the primary key, whatever its name.
    def indexed_column(model, name)
      expect_stock(model, :[], :read_attribute)
      name.name unless name == :id && model.primary_key != "id"
    end

    def expect_stock_query(model, name)
      expect_stock(model, :"#{name}?", :attribute?, :query_attribute, :_query_attribute, :query_cast_attribute, :[])
      expect_once(:blank) { [String, Object, Numeric].each { |type| expect_stock(type, :blank?) } }
      refuse unless AttributeStorage.generated?(model, :"#{name}?")
    end
  end
end

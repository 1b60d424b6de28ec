# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/attribute_storage"
require_relative "../rails/active_record/models"
require_relative "../stock/checks"
require_relative "../stock/stock"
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

    KEY_METHODS = (AttributeStorage::CACHE_KEY_METHODS + AttributeStorage::VERSION_READERS).freeze

    # What the cache keys of a model begin with, if the rest is the id and `updated_at` in microseconds.
    CacheName = Struct.new(:text, :is_proved)

    # A Native::ColumnPlan, or nil. +name+ is a reader's, or with +is_chain+ the text of a Chain.
    def column_plan(model, name, is_chain)
      column_verdict(model, name, is_chain).answer if Models.model?(model)
    end

    # Makes the view's own call on +record+, and compares its value with +reading+, which is the native reader's.
    # Gives that value, and whether they agree.
    def prove_column(record, name, is_chain, reading)
      chain = Chain.for(name, is_chain)
      value = chain.call(record)
      is_right = Checks.run { reading.as_json.eql?(value.as_json) } || false
      disprove(column_verdict(record.class, name, is_chain), record.class, chain.attribute) unless is_right
      [value, is_right]
    end

    def model_cache_key(model) = (cache_name_verdict(model).answer&.text if stock_cache_key?(model))

    # Whether the +id+ and the +version+ that the native reader found make up the key that +record+ gives.
    def prove_cache_key(record, id, version)
      verdict = cache_name_verdict(record.class)
      name = verdict.answer
      return false unless name && version

      name.is_proved ||= ActiveSupport::Cache.expand_cache_key(record) == "#{name.text}/#{id}-#{version}"
      disprove(verdict, record.class, "cache!") unless name.is_proved
      name.is_proved
    end

    # Whether asking a record of +model+ for its cache key runs only Rails' own code.
    def stock_cache_key?(model)
      @stock_keys ||= {}.compare_by_identity
      @stock_keys.fetch(model) { @stock_keys[model] = Models.model?(model) && cache_key_verdict(model).answer }
    end

    private

    def column_verdict(model, name, is_chain)
      word = is_chain ? Chain.attribute_of(name) : name
      judge(model, is_chain ? :chain : :reader, name, model:, word:) { plan(model, Chain.for(name, is_chain)) }
    end

    def plan(model, chain)
      types, aliases = schema(model)
      refuse("it is an alias", "Use the column's own name.") if aliases.key?(chain.attribute.name)
      column = column_of(model, chain, types)
      kind = ColumnKind.of(types[column])
      Native::ColumnPlan.new(name: -column, types:, **AttributeStorage.classes, **kind, **chain.conversion(kind))
    end

    # `define_attribute` changes the Hash of types in place. One fact about all of it spares each column its own.
    def schema(model)
      shared(model, :schema) do
        types = rely_on(model, :attribute_types)
        rely_on(types, :values)
        [types, rely_on(model, :attribute_aliases)]
      end
    end

    def column_of(model, chain, types)
      name = chain.attribute
      refuse unless name == :id || types.key?(name.name)
      expect_stock_storage(model)
      column = chain.index? ? indexed_column(model, name) : read_column(model, name, types)
      expect_stock_query(model, name) if chain.query?
      types.key?(column) ? column : refuse
    end

    def expect_stock_storage(model)
      shared(model, :storage) { expect_stock(model, :_read_attribute) }
      shared(AttributeStorage, :storage) do
        refuse(*UNKNOWN_RAILS) unless AttributeStorage.known?
        AttributeStorage.layers.each { |layer, names| expect_stock(layer, *names) }
      end
    end

    def read_column(model, name, types)
      refuse("Rails also generates that name for another column") if derived?(name.name, types)
      AttributeStorage.column_read_by(model, name) || refuse_reader(model, name)
    end

    def refuse_reader(model, name)
      reader = Stock.find(model, name)
      reader && !(name == :id && Stock.methods_of?(model, :id)) ? refuse_override(reader) : refuse
    end

    def derived?(name, types) = name.match?(DERIVED_PARTS) && types.key?(name.sub(DERIVED_PARTS, ""))

    # Before Rails 7.1, `record[:id]` is the primary key, whatever its name.
    def indexed_column(model, name)
      shared(model, :index) { expect_stock(model, *AttributeStorage::INDEX_METHODS) }
      name.name unless name == :id && rely_on(model, :primary_key) != "id"
    end

    def expect_stock_query(model, name)
      shared(model, :query) { expect_stock(model, *AttributeStorage::QUERY_METHODS) }
      shared(Records, :blank) { [String, Object, Numeric].each { |type| expect_stock(type, :blank?) } }
      # Rails' own `name?` calls the reader.
      [name, :"#{name}?"].each { |it| refuse_reader(model, it) unless AttributeStorage.generated?(model, it) }
    end

    def cache_key_verdict(model)
      judge(model, :cache_key, nil, model:, word: "cache!") do
        expect_stock(model, *AttributeStorage::CACHE_KEY_METHODS)
        expect_stock(ActiveSupport::Cache.singleton_class, :expand_cache_key, :retrieve_cache_key)
        AttributeStorage::VERSION_READERS.each do |name|
          refuse_reader(model, name) if Stock.find(model, name) && !AttributeStorage.generated?(model, name)
        end
        true
      end
    end

    def cache_name_verdict(model)
      judge(model, :cache_name, nil, model:, word: "cache!") do
        refuse if %w[RAILS_CACHE_ID RAILS_APP_VERSION].any? { |variable| rely_on(ENV, :[], variable) }
        refuse unless rely_on(model, :cache_versioning) && rely_on(model, :cache_timestamp_format) == :usec
        refuse if rely_on(model, :attribute_aliases).key?("updated_at")
        CacheName.new(-rely_on(rely_on(model, :model_name), :cache_key), false)
      end
    end
  end
end

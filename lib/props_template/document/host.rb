# frozen_string_literal: true

require_relative "../errors"
require_relative "../native"
require_relative "../rails/active_support/times"
require_relative "field_choice"
require_relative "values"

module Props
  # The answers that the native half of a document asks of Ruby in either dialect. `_Host` in sig/ lists all its
  # questions, and ext/props_template_rs/src/host.rs is their only caller.
  # @api private
  module Host
    # An overflow further than this from the innermost node is the application's own recursion.
    FRAMES_OF_A_NODE = 150

    private

    def simplify(value) = Values.simplify(value)

    def text(value) = Values.text(value)

    def stringify_keys(hash) = Values.stringify_keys(hash)

    def rescue_block(key, error)
      path = [*traveled_path.presence, key_name(key)].join(".")
      return false unless FieldChoice.of(@view)&.rescuer&.call(path, error)

      forbid_captures
      true
    end

    def time_precision(type) = (Times.time_precision if Times.stock_as_json?(type))

    def column_plan(model, name, is_chain) = shortcuts.records.column_plan(model, name, is_chain)

    def prove_column(record, name, is_chain, reading) = shortcuts.records.prove_column(record, name, is_chain, reading)

    # As the column's reader does it.
    def parse_column(text)
      ::JSON.parse(text)
    rescue ::JSON::ParserError, EncodingError
      nil
    end

    def model_cache_key(model) = shortcuts.records.model_cache_key(model)

    def prove_cache_key(record, id, version) = shortcuts.records.prove_cache_key(record, id, version)

    # Whether +name+ and `set!`, with a value and on a builder of +type+, do nothing but set that key.
    def plain_key?(type, name)
      return false unless plain_builder?(type)
      return !type.private_method_defined?(name) unless type.method_defined?(name)

      type.instance_method(name).owner.equal?(@key_methods)
    end

    def plain_builder?(type)
      unless type.equal?(@builder_type)
        @builder_type = type
        keys = [Native::KeyMethods, Native::Jbuilder].find { |it| type <= it }
        @key_methods = (keys if keys && type.instance_method(:set!).source_location.nil?)
      end
      !@key_methods.nil?
    end

    def time_zone = Time.zone

    def zone_period(zone, seconds) = Times.zone_period(zone, seconds)

    def explain_overflow(overflow, message)
      return unless overflow.instance_of?(SystemStackError) && overflow.message == "stack level too deep"
      return if overflow.backtrace.to_a.size - caller_locations.size > FRAMES_OF_A_NODE

      raise NestingError, message, cause: overflow
    rescue NestingError => e
      e
    end
  end
end

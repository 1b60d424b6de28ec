# frozen_string_literal: true

require_relative "../shortcuts/records"
require_relative "values"

module Props
  # The answers that the native half of a Document asks of Ruby, beside those of its arguments module and KeyFormatting.
  # `_Host` in sig/ lists them all, and ext/props_template_rs/src/host.rs is their only caller.
  module Host
    # An overflow further than this from the innermost node is the application's own recursion.
    FRAMES_OF_A_NODE = 150

    private

    def send_chunk(chunk) = @sink.call(chunk)

    def options?(value)
      Mistakes.check_keywords(value) if value.instance_of?(Hash)
      value.is_a?(Options)
    end

    def odd_method(name) = Mistakes.odd_method(name)

    def odd_attribute(array) = Mistakes.odd_attribute(array)

    def plain_deferment(options) = (Deferment.plain_type(options) if @view && @honours_options)

    def records_of(items) = (items.records if Collection.relation?(items))

    def merge_error(_key, _is_null) = InvalidScopeForObjError.new("only a Jbuilder view merges values")

    def simplify(value) = Values.simplify(value)

    def text(value) = Values.text(value)

    def stringify_keys(hash) = Values.stringify_keys(hash)

    def time_precision(type) = (Values.time_precision if Values.stock_as_json?(type))

    def records = @records ||= Records.new

    def column_plan(model, name) = records.column_plan(model, name)

    def model_cache_key(model) = records.model_cache_key(model)

    def plain_key?(builder_class, name) = ObjectKeys.plain_key?(builder_class, name)

    def time_zone = Time.zone

    def zone_period(zone, seconds) = Records.zone_period(zone, seconds)

    def encode_id(id) = Props.raw(Document.new(nil).tap { |scratch| scratch.whole_value(id) }.finish)

    def explain_overflow(overflow, message)
      return unless overflow.instance_of?(SystemStackError) && overflow.message == "stack level too deep"
      return if overflow.backtrace.to_a.size - caller_locations.size > FRAMES_OF_A_NODE

      raise NestingError, message, cause: overflow
    rescue NestingError => e
      e
    end
  end
end

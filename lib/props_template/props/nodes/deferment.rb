# frozen_string_literal: true

require_relative "../option_check"
require_relative "lambda"

module Props
  # A node's `defer:` option: `type`, or `[type, {placeholder:, success_action:, fail_action:}]`.
  # @api private
  class Deferment
    TYPES = OptionCheck::DEFER_TYPES

    # The type's name, if +options+ ask for nothing but a deferment with no settings.
    def self.plain_type(options) = (options[:defer].name if options.size == 1 && TYPES.include?(options[:defer]))

    def initialize(option)
      @type, @settings = option.is_a?(Array) ? option : [option]
      OptionCheck.deferment(@settings) if @settings
    end

    # Reports the innermost node as deferred and writes its placeholder. Gives false if it is to be written in full.
    def write(document, item, has_id)
      type = !document.deferments_disabled? && Lambda.resolve(@type, item) or return false

      OptionCheck.deferment_type(type)
      document.mark_deferred(type, @settings&.[](:success_action), @settings&.[](:fail_action))
      document.whole_value(@settings[:placeholder]) if @settings && placeholder?(type, has_id)
      true
    end

    private

    # A node with nothing written is `{}`, to which the writer appends its id. The client finds an element by
    # that id, so such an element must stay an object.
    def placeholder?(type, has_id)
      placeholder = @settings[:placeholder]
      Hash === placeholder ? !(placeholder.empty? || (has_id && type.to_s == "auto")) : !has_id
    end
  end
end

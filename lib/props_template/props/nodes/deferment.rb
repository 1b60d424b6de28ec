# frozen_string_literal: true

require_relative "../deferred_nodes"
require_relative "../option_check"
require_relative "lambda"

module Props
  # A node's `defer:` option: `type`, or `[type, {placeholder:, success_action:, fail_action:, group:}]`.
  # @api private
  class Deferment
    TYPES = OptionCheck::DEFER_TYPES

    # The type's name, if +options+ ask for nothing but a deferment with no settings.
    def self.plain_type(options)
      type = options[:defer]
      type.name if options.size == 1 && TYPES.include?(type)
    end

    def initialize(option)
      @type, @settings = option.is_a?(Array) ? option : [option]
      OptionCheck.deferment(@settings) if @settings
    end

    # Reports the innermost node as deferred and writes its placeholder. Gives false if it is to be written in full.
    def write(document, item, has_id)
      if document.deferments_disabled?
        document.note_undeferred { Lambda.resolve(@type, item) }
        return false
      end

      type = Lambda.resolve(@type, item)
      return false unless type

      OptionCheck.deferment_type(type)
      label = DeferredNodes.label(type, setting(:group))
      document.mark_deferred(label, setting(:success_action), setting(:fail_action))
      document.whole_value(setting(:placeholder)) if @settings && writes_placeholder?(type, has_id)
      true
    end

    private

    def setting(name) = @settings && @settings[name]

    # With no placeholder the node is `{}`, and the writer appends an element's id to that. The client finds the
    # element by its id, so an element that has one must stay an object. If it is fetched automatically, it holds
    # nothing but that id.
    def writes_placeholder?(type, has_id)
      placeholder = setting(:placeholder)
      return !has_id unless Hash === placeholder
      return false if has_id && type.to_s == "auto"

      !placeholder.empty?
    end
  end
end

# frozen_string_literal: true

module Props
  # A node's `defer:` option.
  class Deferment
    DEFAULTS = { placeholder: {}.freeze }.freeze

    def initialize(document, option)
      document.view("defer")
      @document = document
      @type, settings = option
      @settings = settings || DEFAULTS
    end

    # Reports the innermost node as deferred and writes its placeholder. Gives false if it is to be
    # written in full.
    def apply(item, identified:)
      return false if @document.deferments_disabled?

      type = Lambda.resolve(@type, item) or return false
      @document.defer(type, @settings[:success_action], @settings[:fail_action])
      write_placeholder(type, identified)
      true
    end

    private

    # The client finds an identified element by its id, so that element must be an object. The writer
    # appends the id.
    def write_placeholder(type, identified)
      placeholder = @settings[:placeholder]
      return if placeholder.is_a?(Hash) && placeholder.empty?
      return if identified && (type.to_s == "auto" || !placeholder.is_a?(Hash))

      @document.whole_value(placeholder)
    end
  end
end

# frozen_string_literal: true

module Props
  # What runs around the views of either dialect. The one patch on `Template#render` calls these.
  #
  # A wrapper's `around(render)` yields the locals to render with, as often as it likes, and gives the output.
  # @api private
  module RenderWrappers
    # One call of `Template#render`. +is_buffered+ says that it writes to its caller's buffer.
    Render = Struct.new(:template, :view, :locals, :is_buffered)

    @all = [].freeze

    class << self
      def any? = !@all.empty?

      # A later wrapper runs inside the earlier ones, unless it is +outermost+.
      def add(wrapper, outermost: false)
        @all = (outermost ? [wrapper] | @all : @all | [wrapper]).freeze
      end

      # The block renders the template with the locals that it is given.
      def run(render, index = 0, &block)
        wrapper = @all[index] or return yield render.locals

        wrapper.around(render) do |locals|
          run(Render.new(render.template, render.view, locals, render.is_buffered), index + 1, &block)
        end
      end
    end
  end
end

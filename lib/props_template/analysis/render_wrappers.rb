# frozen_string_literal: true

module Props
  # What runs around the views of either dialect. The one patch on `Template#render` calls these.
  #
  # A wrapper's `around(render)` yields the locals to render with, as often as it likes, and gives the output.
  # @api private
  module RenderWrappers
    # One call of `Template#render`. +is_buffered+ says that it writes to its caller's buffer.
    Render = Struct.new(:template, :view, :locals, :is_buffered)

    @all = @around_partials = @skipping_partials = @only_for_props = [].freeze

    class << self
      # +has_props+ says that the template is a props view, or is rendered by one.
      def any?(has_props) = @all.size > (has_props ? 0 : @only_for_props.size)

      # Those that also run around each partial that writes to its caller's document.
      attr_reader :around_partials

      # A later wrapper runs inside the earlier ones, unless it is +outermost+. Each wrapper costs about as much as a
      # small partial, so one that acts only where a document starts should say `partials: false`, and one that has
      # nothing to do where no props view runs should say `only_for_props: true`.
      def add(wrapper, outermost: false, partials: true, only_for_props: false)
        @all = (outermost ? [wrapper] | @all : @all | [wrapper]).freeze
        @skipping_partials |= [wrapper] unless partials
        @only_for_props |= [wrapper] if only_for_props
        @around_partials = (@all - @skipping_partials).freeze
      end

      # The block renders the template with the locals that it is given.
      def run(render, wrappers = @all, index = 0, &block)
        wrapper = wrappers[index] or return yield render.locals

        wrapper.around(render) do |locals|
          run(Render.new(render.template, render.view, locals, render.is_buffered), wrappers, index + 1, &block)
        end
      end
    end
  end
end

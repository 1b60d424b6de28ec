# frozen_string_literal: true

require_relative "../rails/action_view/internals"

module Props
  # A partial that one view renders many times. `Template#render` costs three times what a small partial
  # does, so once that has compiled the template, the rest go to the call that it wraps.
  # @api private
  class CompiledTemplate
    # Whether this Rails has the internals that the short way needs.
    def self.supported?
      return @supported unless @supported.nil?

      helpers = ActionView::Template.instance_methods + ActionView::Template.private_instance_methods
      run = ActionView::Base.instance_method(:_run) if ActionView::Base.method_defined?(:_run)
      arguments = run&.parameters&.count { |kind, _name| kind == :req }
      @supported = (%i[method_name handle_render_error] - helpers).empty? && arguments == 4
    end

    attr_reader :template

    def initialize(template, view, document)
      @document = document
      @template = template
      @view = view
      @method_name = @is_compiled = nil
    end

    def render(locals)
      return through_rails(locals) unless @method_name || (@is_compiled && find_method)

      begin
        @strict ? run_strictly(locals) : @view._run(@method_name, @template, locals, @buffer)
      rescue StandardError => e
        wrap(e)
      end
    end

    private

    def through_rails(locals)
      return @document.render_foreign(@template, locals) unless @document.writes_in_place?(@template)

      @template.render(@view, locals)
      @is_compiled = true if @is_compiled.nil?
    end

    def find_method
      @is_compiled = CompiledTemplate.supported? && !Internals.listened_to?("!render_template.action_view")
      return unless @is_compiled

      @strict = @template.try(:strict_locals?)
      @buffer = ActionView::OutputBuffer.new
      @method_name = @template.__send__(:method_name).to_sym
    end

    def run_strictly(locals) = @view._run(@method_name, @template, locals, @buffer, has_strict_locals: true)

    def wrap(error)
      handler = @template.method(:handle_render_error)
      handler.arity == 1 ? handler.call(error) : handler.call(@view, error)
    end
  end
end

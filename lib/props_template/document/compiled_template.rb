# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../analysis/view_kind"
require_relative "../rails/action_view/template_runner"

module Props
  # A partial that one view renders many times. Each time takes the same way, because N+1 detectors such as
  # Prosopite group queries by their stack.
  # @api private
  class CompiledTemplate
    # With +directly+, the partial does not go through `Template#render`.
    def initialize(template, view, document, directly:)
      @document = document
      @template = template
      @view = view
      @is_in_place = document.writes_in_place?(template)
      @is_lent = document.lends?
      @runner = (TemplateRunner.new(template, view) if directly && @is_in_place)
      @wrappers = (RenderWrappers.around_partials.presence if ViewKind.ours?(template))
    end

    def render(locals) = @is_lent ? @document.lending { run(locals) } : run(locals)

    private

    def run(locals)
      return through_rails(locals) unless @runner
      return @runner.run(locals) unless @wrappers

      render = RenderWrappers::Render.new(@template, @view, locals, false)
      RenderWrappers.run(render, @wrappers) { |own_locals| @runner.run(own_locals) }
    end

    def through_rails(locals)
      @is_in_place ? @template.render(@view, locals) : @document.render_foreign(@template, locals)
    end
  end
end

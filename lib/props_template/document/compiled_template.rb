# frozen_string_literal: true

require_relative "../rails/action_view/template_runner"

module Props
  # A partial that one view renders many times.
  # @api private
  class CompiledTemplate
    def initialize(template, view, document)
      @document = document
      @template = template
      @view = view
      @runner = nil
    end

    def render(locals)
      return @runner.run(locals) if @runner
      return @document.render_foreign(@template, locals) unless @document.writes_in_place?(@template)

      @template.render(@view, locals)
      @runner = TemplateRunner.new(@template, @view) if TemplateRunner.usable?
    end
  end
end

# frozen_string_literal: true

module Props
  # Hides the open document from the templates of other handlers. A props template that one of them renders is
  # then a document of its own, and gives its JSON back as text.
  module TemplatePatch
    def render(view, ...)
      json = view.instance_variable_get(:@__json)
      return super if json.nil? || Handler.handles?(self)

      begin
        view.instance_variable_set(:@__json, nil)
        super
      ensure
        view.instance_variable_set(:@__json, json)
      end
    end
  end
end

ActionView::Template.prepend(Props::TemplatePatch)

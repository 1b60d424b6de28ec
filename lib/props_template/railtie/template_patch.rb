# frozen_string_literal: true

require_relative "../analysis/error_spot"
require_relative "../analysis/view_kind"
require_relative "../analysis/view_source"
require_relative "../props/handler"

module Props
  # Hides the open document from the templates of other handlers. A props template that one of them renders is
  # then a document of its own, and gives its JSON back as text. It also keeps compiled code off the error page.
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

    # Rails 7.1 and later ask this for the mark on their error page.
    def translate_location(location, spot)
      return super unless ViewKind.ours?(self)

      ErrorSpot.new(spot, ViewSource.of(self, encode!)).translated || spot
    end
  end
end

ActionView::Template.prepend(Props::TemplatePatch)

# frozen_string_literal: true

require_relative "../analysis/source_check"
require_relative "../analysis/view_kind"
require_relative "../analysis/view_source"
require_relative "../rails/action_view/internals"
require_relative "../shortcuts/inserted"
require_relative "choice"
require_relative "template"

module Props
  module Jbuilder
    # Compiles `.jbuilder` templates. The code also runs with the jbuilder gem's builder as its `json`.
    class Handler
      class << self
        def default_format = :json

        # A partial gets its caller's builder as the local `json`, and writes to that. Any other template makes
        # a builder, and returns its JSON.
        def call(template, text = nil)
          return ::JbuilderHandler.call(template, text) if Choice.gem_compiles?(template)

          source = ViewSource.of(template, text)
          SourceCheck.syntax(source, template)
          SourceCheck.locals(source, template)
          start = "json ||= ::Props::Jbuilder::Choice.builder(self); #{source.code}\n"
          is_partial = Internals.local_names(template).include?("json")
          is_partial ? "#{start};nil" : "#{start};::Props::Jbuilder::Handler.result(json)"
        end

        def result(json) = Template === json ? json.__send__(:_finish) : json.target!
      end

      ViewKind.register(self, :jbuilder)
    end
  end
end

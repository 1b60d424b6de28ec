# frozen_string_literal: true

require_relative "../jbuilder/builder"

module Props
  module Jbuilder
    # Compiles `.jbuilder` templates.
    class Handler
      class << self
        def default_format = :json

        # A partial gets its caller's builder as the local `json`, and writes to that. Any other template makes
        # a builder, and returns its JSON.
        def call(template, source = nil)
          source = TemplateSource.prepare(template, source)
          '_props_outer = defined?(json) == "local-variable" && json; ' \
            "json = _props_outer || ::Props::Jbuilder::Template.new(self); #{source}" \
            "\n; ::Props::Jbuilder::Handler.result(json) unless _props_outer"
        end

        def result(json) = Template === json ? json.__send__(:_finish) : json.target!
      end
    end
  end
end

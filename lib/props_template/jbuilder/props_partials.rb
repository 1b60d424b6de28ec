# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../analysis/view_kind"
require_relative "../json_text"
require_relative "../native"
require_relative "../props/view_document"
require_relative "original"
require_relative "partial_forms"

module Props
  module Jbuilder
    # Lets a view that runs on the jbuilder gem have props partials, as it can on our builder.
    # @api private
    module PropsPartials
      class << self
        def install
          return unless Original.templates?

          options = ::JbuilderTemplate.template_lookup_options
          if options[:handlers] == [:jbuilder]
            ::JbuilderTemplate.template_lookup_options = options.merge(handlers: PartialForms::HANDLERS.dup)
          end
          RenderWrappers.add(self, partials: false, only_for_props: true)
        end

        # The partial is a document of its own. Nothing would report its deferred nodes, so it has none.
        def around(render)
          builder = render.locals[:json]
          return yield render.locals unless called_by_gem?(render, builder)

          output = ViewDocument.start(render.view) do |json|
            json.disable_deferments!
            yield render.locals
          end
          Original.merge_as_is(builder, JsonText.parse(output))
          nil
        end

        private

        def called_by_gem?(render, builder)
          return false if Native::Jbuilder === builder || !Original.builder?(builder)

          ViewKind.props?(render.template) && ViewKind.starts_document?(render.template, render.view, render.locals)
        end
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../analysis/view_kind"
require_relative "../document/field_choice"
require_relative "../document/fields"
require_relative "../props/view_document"
require_relative "layout_patch"
require_relative "partial_patch"

module Props
  # Carries a choice of fields from the options of a render to its template. A props view is pruned as it is written.
  # Any other JSON is pruned at the end, and before that our Jbuilder document skips what it can.
  # @api private
  module FieldsPatch
    class << self
      # Yields the choice, which is in force meanwhile.
      def choosing(fields, template, view)
        # Only now, so that an application that never chooses pays for no wrapper.
        RenderWrappers.add(self, partials: false)
        choice = FieldChoice.new(fields, template, view)
        choice.in_force { yield choice }
      end

      def around(render)
        choice = FieldChoice.of(render.view)
        return yield render.locals unless choice&.starts_at?(render.template)

        choice.running do
          next choice.prune(yield(render.locals)) unless ViewKind.props?(render.template)

          ViewDocument.choosing(render.view, choice.fields) { yield render.locals }
        end
      end

      # Whether +template+ writes JSON with a handler that runs no RenderWrappers.
      def foreign_json?(template) = !ViewKind.ours?(template) && template.format == :json
    end

    # For `render template:` and `render action:`, streamed or not.
    module Templates
      def render(view, options, &)
        @props_fields = options[Fields::OPTION]
        super
      end

      private

      def render_with_layout(view, template, *)
        return super unless @props_fields

        FieldsPatch.choosing(@props_fields, template, view) do |choice|
          FieldsPatch.foreign_json?(template) ? super { |layout| choice.prune(yield(layout)) } : super
        end
      end
    end

    # For `render partial:`.
    module Partials
      private

      def render_partial_template(view, locals, template, layout, block)
        fields = @options[Fields::OPTION] or return super

        FieldsPatch.choosing(fields, template, view) do |choice|
          next super unless FieldsPatch.foreign_json?(template)
          raise ArgumentError, "only: and except: cannot choose from #{template.identifier} under a layout" if layout

          build_rendered_template(choice.prune(super.body), template)
        end
      end
    end

    # Rails joins the partials of a collection as text, which is no JSON document.
    module Collections
      private

      def render_collection(*)
        return super unless @options[Fields::OPTION] && formats.first == :json

        raise ArgumentError, "only: and except: cannot choose from a collection of partials. Render it from a view."
      end
    end
  end
end

ActionView::TemplateRenderer.prepend(Props::FieldsPatch::Templates)
ActionView::PartialRenderer.prepend(Props::FieldsPatch::Partials)
ActionView::CollectionRenderer.prepend(Props::FieldsPatch::Collections)

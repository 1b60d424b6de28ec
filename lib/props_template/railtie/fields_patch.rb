# frozen_string_literal: true

require "uri" # Action View 7.1 uses it, and does not require it.
require "action_view"
require "action_view/base" # Its load hook requires the other patches.
require_relative "../analysis/render_wrappers"
require_relative "../analysis/source_check"
require_relative "../analysis/view_kind"
require_relative "../bad_argument"
require_relative "../consumers/default_formats"
require_relative "../document/field_choice"
require_relative "../document/fields"
require_relative "../props/view_document"
require_relative "layout_patch"
require_relative "partial_patch"
require_relative "streaming_patch"

module Props
  # Carries a choice of fields from the options of a render to its template. A props view is pruned as it is written.
  # Any other JSON is pruned at the end, and before that our Jbuilder document skips what it can.
  #
  # This file is required by the first render that chooses fields.
  # @api private
  module FieldsPatch
    # Such as `application/json` and `application/geo+json`.
    JSON_MEDIA_TYPE = %r{[/+]json\z}

    class << self
      # Yields the choice, which is in force meanwhile.
      def choosing(fields, template, view)
        choice = FieldChoice.new(fields, template, view)
        DefaultFormats.all.each { |format| fields.learn(format) }
        choice.in_force { yield choice }.tap { choice.report_misses }
      end

      def around(render)
        choice = FieldChoice.of(render.view)
        return yield render.locals unless choice&.starts_at?(render.template)

        choice.running do
          next choice.prune(yield(render.locals)) unless ViewKind.props?(render.template)

          ViewDocument.choosing(render.view, choice.fields) { yield render.locals }
        end
      end

      # Whether +template+ writes JSON. One that names no format has the first of the request's +formats+.
      def json?(template, formats)
        return true if ViewKind.ours?(template)
        return false if template.is_a?(ActionView::Template::HTML) # It calls itself whatever the request asks for.

        json_format?(template.format || formats.first)
      end

      def json_format?(format) = !format.nil? && JSON_MEDIA_TYPE.match?(Mime[format].to_s)

      # Whether the +options+ of a render of partials have a choice. They are read only if those partials are JSON.
      def asked?(options) = options.key?(:only) || options.key?(:except) || options.key?(Fields::OPTION)

      def refuse_unread_local(template)
        names_json = ViewKind.ours?(template) || template.format
        return unless names_json && SourceCheck.ignores_except?(template.source)

        raise BadArgument, "#{template.identifier} is given except: as a local, and never reads it. To hide " \
                           "fields, write render(partial: \"...\", locals: { ... }, except: ...)."
      end
    end

    # For `render template:` and `render action:`, streamed or not.
    module Templates
      private

      def render_with_layout(view, template, *)
        fields = Fields.in(@props_options) if @props_options && FieldsPatch.json?(template, formats)
        return super unless fields

        FieldsPatch.choosing(fields, template, view) do |choice|
          next super if ViewKind.ours?(template)

          # Other handlers run no RenderWrappers.
          super { |layout| choice.running { choice.prune(yield(layout)) } }
        end
      end
    end

    # Rails streams an ERB view without `render_with_layout`. Its JSON can be pruned only once it is whole.
    # This stands behind the StreamingPatch, and so never sees a props view.
    module Streams
      def render_template(view, template, layout_name = nil, locals = {})
        return super unless @props_options && FieldsPatch.json?(template, formats) && Fields.in(@props_options)

        render_at_once = ActionView::TemplateRenderer.instance_method(:render_template)
        [render_at_once.bind_call(self, view, template, layout_name, locals).body]
      end
    end

    # For `render partial:`.
    module Partials
      private

      def render_partial_template(view, locals, template, layout, block)
        has_local = locals[:except] && !locals.key?(:json)
        return super unless (has_local || FieldsPatch.asked?(@options)) && FieldsPatch.json?(template, formats)

        fields = Fields.in(@options)
        FieldsPatch.refuse_unread_local(template) if has_local
        return super unless fields

        FieldsPatch.choosing(fields, template, view) do |choice|
          next super if ViewKind.ours?(template)
          raise BadArgument, "only: and except: cannot choose from #{template.identifier} under a layout" if layout

          build_rendered_template(choice.running { choice.prune(super.body) }, template)
        end
      end
    end

    # Rails joins the partials of a collection as text, which is no JSON document.
    module Collections
      private

      def render_collection(*)
        rendered = super # Each member may name its own partial, so the format is known only now.
        is_json = FieldsPatch.asked?(@options) && FieldsPatch.json_format?(rendered.format || formats.first)
        return rendered unless is_json && Fields.in(@options)

        raise BadArgument, "only: and except: cannot choose from a collection of partials. Render it from a view."
      end
    end
  end
end

Props::RenderWrappers.add(Props::FieldsPatch, partials: false)
ActionView::TemplateRenderer.prepend(Props::FieldsPatch::Templates)
Props::StreamingPatch.include(Props::FieldsPatch::Streams)
ActionView::PartialRenderer.prepend(Props::FieldsPatch::Partials)
ActionView::CollectionRenderer.prepend(Props::FieldsPatch::Collections)

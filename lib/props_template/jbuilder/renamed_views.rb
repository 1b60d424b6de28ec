# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../analysis/template_family"
require_relative "../analysis/view_kind"
require_relative "../config"
require_relative "../mistakes"
require_relative "../props/base_with_extensions"
require_relative "../props/key_hooks"
require_relative "defaults"

module Props
  module Jbuilder
    # Jbuilder's defaults do not apply to props views, so renaming a view would drop them in silence. This reports a
    # props view that makes no choice of its own where Jbuilder has a default.
    # @api private
    module RenamedViews
      # What the sources of a view and its partials show: the calls that choose a style, and words that may be keys.
      Style = Struct.new(:calls, :keys)

      CALL = /\b(?:key_format|ignore_nil|deep_format_keys)!/
      KEY = /(?:\bjson\.|[\s(,]:)([a-z]\w*)\b(?![!?])/

      # In place of a layout's calls, inside a view that has been checked together with its partials.
      CHECKED = :checked

      class << self
        def install = RenderWrappers.add(self, partials: false, only_for_props: true)

        def around(render)
          return yield render.locals unless Defaults.key_format || Defaults.ignore_nil

          outer = Thread.current[:props_template_style_calls]
          begin
            Thread.current[:props_template_style_calls] = enter(render.template, render.view, outer)
            yield render.locals
          ensure
            Thread.current[:props_template_style_calls] = outer
          end
        end

        private

        # Gives what holds for the templates inside this one. A Jbuilder view hands nothing on to a props partial.
        def enter(template, view, outer)
          return unless ViewKind.props?(template)
          return outer if outer == CHECKED

          style = style_of(template, view)
          calls = style.calls | outer.to_a
          return calls if template.virtual_path&.start_with?("layouts/")

          message = [about_keys(calls, style.keys), about_nil(calls)].compact.join(" ")
          Mistakes.report(message, "#{template.identifier}:1") unless message.empty?
          CHECKED
        end

        def style_of(template, view)
          TemplateFamily.remember(:style, template, view.lookup_context) do
            members = TemplateFamily.new(template, view.lookup_context).members
            text = members.reject { |file, _| file.end_with?(".jbuilder") }.map(&:last).join("\n")
            Style.new(text.scan(CALL).uniq, text.scan(KEY).flatten.uniq.map { |key| key.encode(Encoding::UTF_8) })
          end
        end

        def about_keys(calls, keys)
          format = Defaults.key_format or return
          return about_deep_keys(calls) if calls.include?("key_format!") || own_key_format?

          key = keys.find { |it| format.call(it) != it } or return
          "Jbuilder.key_format does not apply to a props view, so #{key} is not written as #{format.call(key)}. " \
            "Set config.props_template.key_format, or call json.key_format! here or in the layout."
        end

        def own_key_format?
          owners = %i[format_key key_format].map { |name| BaseWithExtensions.instance_method(name).owner }
          Props.config.key_format || owners.any? { |owner| owner != KeyHooks }
        end

        def about_deep_keys(calls)
          return if !Defaults.deep_format_keys || Props.config.deep_format_keys || calls.include?("deep_format_keys!")

          "Jbuilder.deep_format_keys does not apply to a props view. " \
            "Set config.props_template.deep_format_keys, or call json.deep_format_keys! here or in the layout."
        end

        def about_nil(calls)
          return if !Defaults.ignore_nil || calls.include?("ignore_nil!")

          "Jbuilder.ignore_nil does not apply to a props view, so a nil is written as null. " \
            "Call json.ignore_nil! here or in the layout, or json.ignore_nil!(false) to keep the nulls."
        end
      end
    end
  end
end

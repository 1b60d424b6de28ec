# frozen_string_literal: true

require_relative "../analysis/view_kind"
require_relative "../log"
require_relative "../rails/action_view/internals"
require_relative "../stock/stock"
require_relative "encoder"
require_relative "errors"
require_relative "format_listener"
require_relative "original"
require_relative "patches"
require_relative "template"
require_relative "usage"

module Props
  module Jbuilder
    # Chooses, before a view starts, between our builder and the jbuilder gem's. A view has side effects, so it
    # cannot be tried on one and then on the other.
    # @api private
    module Choice
      class << self
        # The builder for the template that +view+ is starting.
        def builder(view)
          return gem_builder(view) if Thread.current[:props_template_jbuilder]

          template = Internals.current_template(view)
          cause = obstacle(template, view) or return Template.new(view)

          announce(template, cause)
          gem_builder(view)
        end

        # Runs the block so that each view that it starts runs on the gem.
        def on_gem
          before = Thread.current[:props_template_jbuilder]
          Thread.current[:props_template_jbuilder] = true
          yield
        ensure
          Thread.current[:props_template_jbuilder] = before
        end

        def needs_gem?(template, view) = !(Patches.compiler || obstacle(template, view)).nil?

        # Why +template+ must run on the gem, or nil. Without the gem, it raises if our answer would be wrong.
        def obstacle(template, view)
          usage = (Usage.of(template, view) if ViewKind.jbuilder?(template))
          return expect_no_need_of_gem(usage) unless Original.templates?

          Encoder.override || patch_for(usage)&.description || usage&.insides || usage&.difference
        end

        # Whether the gem's handler has been patched, and so has to compile +template+.
        def gem_compiles?(template)
          method = Patches.compiler or return false

          announce(template, "#{Stock.describe(method)} patches Jbuilder")
          true
        end

        private

        def gem_builder(view) = FormatListener.attach(::JbuilderTemplate.new(view), view)

        # With no +usage+, the view may call anything.
        def patch_for(usage) = Patches.all.find { |it| it.calls.nil? || usage.nil? || usage.may_call?(it.calls) }

        def announce(template, cause)
          name = template.try(:identifier) || "A view"
          Log.warn_once("#{Log.short_path(name)} runs on the jbuilder gem, because #{cause}.")
        end

        def expect_no_need_of_gem(usage)
          method = Patches.orphan
          refuse("#{Stock.describe(method)} patches Jbuilder") if method
          encoder = Encoder.override
          refuse(encoder) if encoder && !Encoder.agrees?(Template.new)
          doubt = encoder || usage&.difference or return

          Log.warn_once("Jbuilder might give another answer, because #{doubt}. Load the jbuilder gem to be sure.")
          nil
        end

        def refuse(cause)
          raise NeedsJbuilderError, "This view can run only on the jbuilder gem, because #{cause}. " \
                                    "Add gem \"jbuilder\" to the Gemfile."
        end
      end
    end
  end
end

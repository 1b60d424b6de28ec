# frozen_string_literal: true

require "action_dispatch"
require_relative "../document/fields"
require_relative "../errors"

module Props
  # Notices `only:` and `except:` where Action View gets them, so that a controller, a view and a helper are served
  # alike. `render json:` has options of these names too, and does not come here. FieldsPatch does the rest.
  # @api private
  module FieldOptions
    # An application's own `rescue_responses` has the last word.
    def self.answer_with_bad_request
      wrapper = ActionDispatch::ExceptionWrapper
      wrapper.rescue_responses = wrapper.rescue_responses.merge(InvalidFieldsError.name => :bad_request) do |_, own|
        own
      end
    end

    # The options are read only once the template is known to be JSON.
    module Templates
      def render(view, options, &)
        @props_options = (options if options.key?(:only) || options.key?(:except) || options.key?(Fields::OPTION))
        Fields.patch_renderers if @props_options
        super
      end
    end

    # `render "card", except: "pin"` gives a local, which must not pass in silence either.
    module Partials
      def initialize(lookup_context, options)
        locals = options[:locals]
        is_choosing = options.key?(:only) || options.key?(:except) || (Hash === locals && locals.key?(:except))
        Fields.patch_renderers if is_choosing
        super
      end
    end
  end
end

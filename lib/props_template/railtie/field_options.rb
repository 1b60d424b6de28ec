# frozen_string_literal: true

require "action_dispatch"
require_relative "../document/fields"
require_relative "../errors"

module Props
  # A controller's `render only:` and `except:`. They are read before the view starts, so a bad one is an error of
  # the action, even if the view is streamed. `render json:` has options of these names too, and does not come here.
  # @api private
  module FieldOptions
    # An application's own `rescue_responses` has the last word.
    def self.answer_with_bad_request
      wrapper = ActionDispatch::ExceptionWrapper
      wrapper.rescue_responses = wrapper.rescue_responses.merge(InvalidFieldsError.name => :bad_request) do |_, own|
        own
      end
    end

    private

    def _render_template(options)
      return super unless options.key?(:only) || options.key?(:except)

      super(options.merge(Fields.render_options(Fields.for(only: options[:only], except: options[:except]))))
    end
  end
end

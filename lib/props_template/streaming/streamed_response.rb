# frozen_string_literal: true

require "securerandom"

module Props
  # What must be settled about a response before its streamed view has run.
  # @api private
  module StreamedResponse
    class << self
      # Rack::ETag reads a whole body to digest it, unless the response has an ETag.
      def prepare(controller, template, layout)
        response = controller.response
        response.content_type = (Mime[template.format] || Mime[:json]).to_s unless response.media_type
        response.weak_etag = SecureRandom.hex unless response.etag?
        touch_session(controller, [template, *layout]) unless response.cache_control[:public]
      end

      private

      # The session is saved before the body is read, so what the view would change in it must change now.
      def touch_session(controller, templates)
        if controller.respond_to?(:protect_against_forgery?, true) && controller.__send__(:protect_against_forgery?)
          controller.__send__(:form_authenticity_token)
        end
        controller.request.try(:flash) if templates.any? { |it| it.try(:source)&.b&.match?(/\b(flash|notice|alert)\b/) }
      end
    end
  end
end

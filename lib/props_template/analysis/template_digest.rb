# frozen_string_literal: true

require_relative "template_family"

module Props
  # A digest of a template and of every partial that it may render.
  # @api private
  module TemplateDigest
    def self.of(template, lookup)
      TemplateFamily.remember(:digest, template, lookup) do
        sources = TemplateFamily.new(template, lookup).members.map { |_, source| "#{source.bytesize}:#{source}" }
        ActiveSupport::Digest.hexdigest(sources.join)
      end
    end
  end
end

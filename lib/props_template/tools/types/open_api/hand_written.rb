# frozen_string_literal: true

require "active_support/core_ext/hash/keys"
require "active_support/core_ext/object/json"
require "yaml"
require_relative "../error"

module Props
  module Types
    # Lays the application's own part of an OpenAPI document, in YAML or JSON, over the generated one.
    # @api private
    module HandWritten
      class << self
        # +path+ is from the application's root.
        def merge(generated, path) = merged(generated, read(path), nil)

        private

        # YAML takes a status for a number, and a date for a Date.
        def read(path)
          text = File.read(::Rails.root.join(path), encoding: Encoding::UTF_8)
          parsed = YAML.safe_load(text, aliases: true, permitted_classes: [Date, Time])
          raise Error, "#{path} must hold a mapping, such as info: { title: Shop }." unless parsed.is_a?(Hash)

          parsed.as_json.deep_stringify_keys
        rescue Psych::Exception, SystemCallError => e
          raise Error, "#{path} cannot be read: #{e.message.delete_prefix("(<unknown>): ")}"
        end

        # A null takes a generated part out.
        def merged(generated, own, key)
          return parameters(generated, own) if key == "parameters" && [generated, own].all?(Array)
          return own unless [generated, own].all?(Hash)

          removed = own.select { |name, value| value.nil? && generated.key?(name) }.keys
          generated.merge(own) { |name, one, other| merged(one, other, name) }.except(*removed)
        end

        def parameters(generated, own)
          groups = (generated + own).group_by { |it| it.is_a?(Hash) && it.key?("name") ? it.slice("name", "in") : it }
          groups.values.map { |same| same.reduce { |one, other| merged(one, other, nil) } }
        end
      end
    end
  end
end

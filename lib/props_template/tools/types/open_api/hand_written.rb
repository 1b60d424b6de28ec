# frozen_string_literal: true

require "active_support/core_ext/hash/keys"
require "active_support/core_ext/object/json"
require "yaml"
require_relative "../error"

module Props
  module Types
    # The application's own part of an OpenAPI document, in YAML or JSON.
    # @api private
    class HandWritten
      SCHEMAS = "#/components/schemas/"

      # For these, null is a value.
      TAKE_NULL = %w[const default example].freeze

      # +path+ is from the application's root.
      def initialize(path)
        @path = path
      end

      # Lays this part over +generated+. A type goes with the last path that used it.
      def over(generated)
        own = read
        document = merged(generated, own, nil)
        schemas = document.dig("components", "schemas").to_h
        still_used = used(document, own.dig("components", "schemas").to_h.compact.keys)
        missing = (still_used - schemas.keys).first
        raise Error, "With #{@path}, the document refers to #{SCHEMAS}#{missing}, which is not there." if missing

        (used(generated, []) - still_used).each { |name| schemas.delete(name) }
        document
      end

      private

      # YAML takes a status for a number, and a date for a Date.
      def read
        text = File.read(::Rails.root.join(@path), encoding: Encoding::UTF_8)
        parsed = YAML.safe_load(text, aliases: true, permitted_classes: [Date, Time])
        raise Error, "#{@path} must hold a mapping, such as info: { title: Shop }." unless parsed.is_a?(Hash)

        parsed.as_json.deep_stringify_keys
      rescue Psych::Exception, SystemCallError => e
        raise Error, "#{@path} cannot be read: #{e.message.delete_prefix("(<unknown>): ")}"
      end

      # A null takes a generated part out. One that finds none may have been meant to hide something.
      def merged(generated, own, key)
        return parameters(generated, own) if key == "parameters" && [generated, own].all?(Array)
        return own unless [generated, own].all?(Hash)

        removed = own.select { |_, value| value.nil? }.keys - TAKE_NULL
        missing = (removed - generated.keys).first
        raise Error, "#{@path} takes out #{missing}, which the document does not have." if missing

        generated.merge(own) { |name, one, other| merged(one, other, name) }.except(*removed)
      end

      # One whose schema is taken out goes with it.
      def parameters(generated, own)
        groups = (generated + own).group_by { |it| it.is_a?(Hash) && it.key?("name") ? it.slice("name", "in") : it }
        kept = groups.values.reject { |same| same.last.is_a?(Hash) && same.last.fetch("schema", true).nil? }
        kept.map { |same| same.reduce { |one, other| merged(one, other, nil) } }
      end

      # The names of the schemas that +document+ reaches from outside its schemas, and from +names+.
      def used(document, names)
        components = document["components"].to_h
        found = names | references([document.except("components"), components.except("schemas")])
        found.each { |name| found.concat(references(components.dig("schemas", name)).uniq - found) }
      end

      def references(json)
        return json.flat_map { |part| references(part) } if json.is_a?(Array)
        return [] unless json.is_a?(Hash)

        [*json["$ref"].to_s[%r{\A#{SCHEMAS}([^/]+)}o, 1], *references(json.values)]
      end
    end
  end
end

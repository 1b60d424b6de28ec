# frozen_string_literal: true

require_relative "../../document/values"

module Props
  # Reads the attribute that identifies a member of a collection.
  # @api private
  module MemberId
    class << self
      # For a name that the template gave.
      def read(item, name)
        if item.is_a?(Hash)
          item.fetch(name.to_sym) { item.fetch(name.to_s) { call(item, name) unless Hash.method_defined?(name) } }
        else
          call(item, name)
        end
      end

      # Whether +item+ has such an attribute at all. nil is a missing element, and has none to ask for.
      def has?(item, name)
        item.nil? || item.respond_to?(name) || (item.is_a?(Hash) && (item.key?(name.to_sym) || item.key?(name.to_s)))
      end

      # For a name that came from a URL, and so must not choose a method to run.
      def read_stored(item, name)
        read(item, name) if name == "id" || stores?(item, name)
      end

      # The id as a client spells it in a path.
      def to_text(id) = id.is_a?(Integer) ? id.to_s : Values.text(id.as_json)

      private

      def call(item, name) = (item.public_send(name) if item.respond_to?(name))

      def stores?(item, name)
        return item.key?(name.to_sym) || item.key?(name) if item.is_a?(Hash)
        return item.has_attribute?(name) if item.respond_to?(:has_attribute?)
        return item.attribute_names.include?(name) if item.respond_to?(:attribute_names)
        return item.members.include?(name.to_sym) if item.class.respond_to?(:members)

        item.instance_variables.include?(:"@#{name}")
      end
    end
  end
end

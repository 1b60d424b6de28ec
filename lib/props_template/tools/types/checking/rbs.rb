# frozen_string_literal: true

require_relative "../model/shape"

module Props
  module Types
    # Writes a Shape on one line in RBS's syntax, as a comment in a view would give it.
    # @api private
    module Rbs
      ATOMS = { string: "String", integer: "Integer", number: "Float", boolean: "bool", null: "nil",
                unknown: "untyped" }.freeze

      class << self
        def type(shape)
          case shape
          in Shape::Atom[name] then ATOMS.fetch(name)
          in Shape::Text then "String"
          in Shape::Literal[value] then value.inspect
          in Shape::List[item] then "Array[#{type(item)}]"
          in Shape::Map then record(shape)
          in Shape::Union[options] then union(options)
          in Shape::Reference[definition] then "the type of #{definition.file.name}"
          end
        end

        private

        def union(options)
          return "untyped" if options.empty?

          present = (options - [Shape::NULL]).map { |option| type(option) }.uniq
          return present.join(" | ") unless options.include?(Shape::NULL)

          present.one? ? "#{present.first}?" : "(#{present.join(" | ")})?"
        end

        # The RBS of Ruby 3.1 has no optional keys.
        def record(map)
          fields = map.fields
          return "Hash[String, untyped]" if fields.empty? || map.rest || !fields.values.all?(&:is_required)

          "{ #{fields.map { |key, field| "#{key(key)} #{type(field.shape)}" }.join(", ")} }"
        end

        def key(name) = name.match?(/\A[A-Za-z_]\w*\z/) ? "#{name}:" : "#{name.inspect} =>"
      end
    end
  end
end

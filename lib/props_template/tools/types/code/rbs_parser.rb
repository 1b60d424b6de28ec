# frozen_string_literal: true

require "pathname"
require_relative "../error"

module Props
  module Types
    # The parser of the rbs gem, whose versions differ in what they give and raise.
    # @api private
    module RbsParser
      OPTIONAL_KEY = /\{([^}]*,)?\s*\?\s*["':\w]/

      class << self
        # The brackets keep the parser from stopping before the end of the text.
        def type(text) = parsing(text, "#{text} is not a type in RBS's syntax") { _1.parse_type("(#{text}\n)") }

        # The types that a method of the signature +text+ returns.
        def returned(text)
          source = "class A\ndef a: #{text}\nend"
          declaration, = parsing(text, "#{text} is not a signature in RBS's syntax") { declarations_in(_1, source) }
          returned_by(declaration.members.first)
        end

        def declarations(text) = parsing(text, nil) { |parser| declarations_in(parser, text) }

        # The types that each form of the method +member+ returns.
        def returned_by(member)
          forms = member.respond_to?(:overloads) ? member.overloads.map(&:method_type) : member.types
          forms.map { |form| form.type.return_type }
        end

        private

        def declarations_in(parser, text)
          parsed = parser.parse_signature(::RBS::Buffer.new(name: Pathname("signature"), content: text))
          parsed.first.is_a?(::RBS::Buffer) ? parsed.last : parsed
        end

        def parsing(text, problem)
          load_parser
          yield ::RBS::Parser
        rescue LoadError
          raise Error, "reading it takes the rbs gem. Add gem \"rbs\", require: false to the Gemfile"
        rescue ::RBS::ParsingError, RuntimeError => e
          raise Error, problem || e.message.delete_prefix("signature:") unless lacks_optional_keys?(text)

          raise Error, "an optional key takes version 3.5 of the rbs gem, and this is #{::RBS::VERSION}"
        end

        def lacks_optional_keys?(text)
          text.match?(OPTIONAL_KEY) && Gem::Version.new(::RBS::VERSION) < Gem::Version.new("3.5")
        end

        def load_parser = require("rbs")
      end
    end
  end
end

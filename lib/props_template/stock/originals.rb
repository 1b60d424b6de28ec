# frozen_string_literal: true

require_relative "libraries"
require_relative "original_methods"

module Props
  # Tells whether a method is one of the OriginalMethods.
  # @api private
  module Originals
    @calls_super = {}

    class << self
      # Whether +method+, which a class has for +name+, is one of these.
      def include?(method, name, is_public)
        file, = method.source_location
        is_in_c = file.nil? || file.start_with?("<internal:")
        return false unless is_in_c || Libraries.file?(file)

        table = is_in_c ? OriginalMethods::IN_C : OriginalMethods::IN_RUBY
        as_shipped?(method, name, is_public) && listed?(table, Libraries.title(method.owner), name)
      end

      # Whether the compiled code of +method+, which is one of these, has a `super` in it.
      def calls_super?(method)
        @calls_super.fetch([method.source_location, method.name]) do |key|
          @calls_super[key] = RubyVM::InstructionSequence.of(method).to_a.flatten.grep(Symbol).any?(/\Ainvokesuper/)
        end
      end

      private

      def as_shipped?(method, name, is_public)
        return false unless is_public || OriginalMethods::MAY_BE_PRIVATE.include?(name)

        [name, OriginalMethods::ALIASES[name]].include?(method.original_name)
      end

      def listed?(table, title, name)
        table.any? do |owner, names|
          names.include?(name) && (owner.end_with?("::") ? title.start_with?(owner) : title == owner)
        end
      end
    end
  end
end

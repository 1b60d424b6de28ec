# frozen_string_literal: true

require_relative "libraries"
require_relative "original_methods"

module Props
  # Tells whether a method is one of the OriginalMethods.
  # @api private
  module Originals
    OWNERS_IN_RUBY, OWNERS_IN_C = [OriginalMethods::IN_RUBY, OriginalMethods::IN_C].map do |table|
      table.values.flatten.uniq.index_with { |name| table.select { |_, names| names.include?(name) }.keys }.freeze
    end

    NONE = [].freeze

    @calls_super = {}

    class << self
      # Whether +method+, which a class has for +name+, is one of these.
      def include?(method, name, is_public)
        file, = method.source_location
        is_in_c = file.nil? || file.start_with?("<internal:")
        return false unless is_in_c || Libraries.file?(file)

        owners = (is_in_c ? OWNERS_IN_C : OWNERS_IN_RUBY).fetch(name, NONE)
        title = Libraries.title(method.owner)
        as_shipped?(method, name, is_public) && owners.any? { |pattern| File.fnmatch?(pattern, title) }
      end

      # Whether +method+, which is one of these, may go on to the method behind it.
      def calls_super?(method)
        return false if OriginalMethods::SUPER_NEVER_REACHED.include?(method.name)

        @calls_super.fetch([method.source_location, method.name]) do |key|
          @calls_super[key] = RubyVM::InstructionSequence.of(method).to_a.flatten.grep(Symbol).any?(/\Ainvokesuper/)
        end
      end

      private

      def as_shipped?(method, name, is_public)
        return false unless is_public || OriginalMethods::MAY_BE_PRIVATE.include?(name)

        [name, OriginalMethods::ALIASES[name]].include?(method.original_name)
      end
    end
  end
end

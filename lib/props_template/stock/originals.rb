# frozen_string_literal: true

require_relative "libraries"
require_relative "original_methods"

module Props
  # Tells whether a method is one of the OriginalMethods.
  # @api private
  module Originals
    # A class may answer `name` and `to_s` in its own way, as TimeWithZone does.
    NAME = Module.instance_method(:name)
    TO_S = Module.instance_method(:to_s)

    class << self
      # Whether +method+, which a class has for +name+, is one of these.
      def include?(method, name, is_public)
        file, = method.source_location
        is_in_c = file.nil? || file.start_with?("<internal:")
        return false unless is_in_c || Libraries.file?(file)

        table = is_in_c ? OriginalMethods::IN_C : OriginalMethods::IN_RUBY
        as_shipped?(method, name, is_public) && listed?(table, title(method.owner), name)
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

      def title(owner)
        return NAME.bind_call(owner).to_s unless owner.singleton_class?

        "#{TO_S.bind_call(owner)[/\A#<Class:([\w:]+)/, 1]}."
      end
    end
  end
end

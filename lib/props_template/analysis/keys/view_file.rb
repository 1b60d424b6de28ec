# frozen_string_literal: true

require_relative "../../key_format"
require_relative "../../log"
require_relative "../outline"
require_relative "../view_source"
require_relative "builders"
require_relative "effects"
require_relative "tree"

module Props
  module Keys
    # What one view or partial says about its keys.
    # @api private
    class ViewFile
      # Stands for a file that cannot be read as one of our views. It may write anything, and have any effect.
      UNKNOWN_SOURCE = "json.merge!(anything); @anything = anything"

      # +formats+ are the key formats whose arguments are literals.
      attr_reader :tree, :effects, :formats

      def initialize(source, dialect, path)
        text = ViewSource.as_ruby(source.dup.force_encoding(Encoding::UTF_8))
        outline = Outline.parse(text).root || Outline.parse(UNKNOWN_SOURCE).root
        builders = Builders.new(outline, dialect)
        @tree = Tree.new(outline, builders).root
        @effects = Effects.new(outline, builders, Log.short_path(path))
        @formats = outline.nodes.filter_map { |node| format_of(node) if node.call? && node.text == "key_format!" }
      end

      private

      def format_of(call)
        KeyFormat.for(call.arguments.map(&:literal)) if call.arguments.all?(&:literal?)
      rescue ArgumentError
        nil # The view raises this itself, if it gets there.
      end

      UNKNOWN = new(UNKNOWN_SOURCE, :jbuilder, "a partial that cannot be read")
    end
  end
end

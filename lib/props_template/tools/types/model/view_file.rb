# frozen_string_literal: true

require_relative "shape"

module Props
  module Types
    # The file of a view. +name+ is the one that Rails knows, such as "posts/_post". +dialect+ is nil for the file of
    # another handler.
    # @api private
    class ViewFile < Shape.define(:path, :name, :dialect)
      DIALECTS = { ".props" => :props, ".jbuilder" => :jbuilder }.freeze

      # +relative+ is +path+ from the folder of views that holds it.
      def self.at(path, relative) = new(path, relative.sub(%r{[.+][^/]*\z}, ""), DIALECTS[File.extname(path)])

      def partial? = File.basename(name).start_with?("_")

      def layout? = name.start_with?("layouts/") && !partial?
    end
  end
end

# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "../../stock/stock"

module Props
  # Tells when a template that Rails has found once is the one that it would find again.
  # @api private
  module ViewFolders
    # They read a folder once, and then answer from memory until their cache is cleared.
    RESOLVERS = %w[ActionView::FileSystemResolver ActionView::OptimizedFileSystemResolver].freeze

    class << self
      # An Array that stays equal for as long as +lookup+ has the same folders, and none of them is read afresh.
      # It is nil if the application has a part in finding templates, which may then depend on anything.
      def state(lookup)
        view_paths = lookup.view_paths
        return unless stock_finder?(lookup) && stock_finder?(view_paths)

        marks = view_paths.paths.map { |resolver| mark_of(resolver) }
        marks if marks.all?
      end

      private

      def stock_finder?(finder) = Stock.skippable?(Stock.owner_of(finder), :find, :find!, :find_all)

      # A resolver makes a new parser whenever its cache is cleared.
      def mark_of(resolver)
        return unless RESOLVERS.include?(resolver.class.name) && stock_finder?(resolver)

        resolver.instance_variable_get(:@path_parser)
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "../../native"
require_relative "../../stock/stock"
require_relative "../../stock/verdict"
require_relative "../../tested_rails"

module Props
  # Tells when a template that Rails has found once is the one that it would find again.
  # @api private
  module ViewFolders
    # These resolvers read a folder once, and then answer from memory until their cache is cleared.
    FINDERS = %w[
      ActionView::LookupContext ActionView::PathSet ActionView::FileSystemResolver
      ActionView::OptimizedFileSystemResolver
    ].freeze

    class << self
      # An Array that stays equal for as long as +lookup+ has the same folders, and none of them is read afresh.
      # It is nil if the application has a part in finding templates, which may then depend on anything.
      def state(lookup)
        view_paths = lookup.view_paths
        finders = stock_finders
        return unless finders.include?(Native.sole_class(lookup)) && finders.include?(Native.sole_class(view_paths))

        marks = view_paths.paths.map { |resolver| mark_of(resolver) if finders.include?(Native.sole_class(resolver)) }
        marks if marks.all?
      end

      private

      # Those of the FINDERS that are still Rails' own.
      def stock_finders
        return [] unless TestedRails.trusted?

        verdict = Verdict.on(self, :finders) do
          FINDERS.filter_map(&:safe_constantize).reject { |type| Stock.override(type, :find, :find!, :find_all) }
        end
        verdict.answer.to_a
      end

      # A resolver makes a new parser whenever its cache is cleared.
      def mark_of(resolver) = resolver.instance_variable_get(:@path_parser)
    end
  end
end

# frozen_string_literal: true

require_relative "../rails/action_view/internals"

module Props
  # Finds the files of a partial in every format, locale and variant. A lookup context gives only those
  # of the request, while a node may ask for another.
  # @api private
  module PartialFiles
    class << self
      # Each file's path, with the partial's name as a template would give it.
      def named(name, prefixes, view_paths)
        name.include?("..") ? {} : matching(patterns(name, prefixes), view_paths)
      end

      # The same for +names+ with no folder, in any folder. A name that starts with `*` says too little.
      def anywhere(names, view_paths)
        bases = names.filter_map { |name| name[/\A[^.*][^.]*/] }
        bases.empty? ? {} : matching(["**/_{#{bases.join(",")}}[.+]*"], view_paths)
      end

      private

      def matching(patterns, view_paths)
        view_paths.filter_map { |resolver| Internals.folder(resolver) }.each_with_object({}) do |root, found|
          Dir.glob(patterns, base: root).each do |file|
            path = File.join(root, file)
            found[path] = file.sub(%r{_([^/.+]*)[^/]*\z}, '\1') if File.file?(path)
          end
        end
      end

      def patterns(name, prefixes)
        folder, _, base = name.delete_prefix("/").rpartition("/")
        folders = name.include?("/") ? [folder.sub(/\A\*\z/, "**")] : prefixes
        folders.map { |prefix| "#{prefix}/_#{base.split(".").first}[.+]*".delete_prefix("/") }
      end
    end
  end
end

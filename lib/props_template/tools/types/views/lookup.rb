# frozen_string_literal: true

require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../../rails/action_view/internals"
require_relative "../code/classes"

module Props
  module Types
    # Finds view files as one controller would, but in every locale and variant at once.
    # @api private
    class Lookup
      # +name+ is the one that Rails knows, such as "posts/_post". +dialect+ is nil for another handler's file.
      ViewFile = Struct.new(:path, :name, :dialect) do
        def partial? = File.basename(name).start_with?("_")

        def layout? = name.start_with?("layouts/") && !partial?
      end

      DIALECTS = { ".props" => :props, ".jbuilder" => :jbuilder }.freeze

      class << self
        # +relative+ is +path+ from the folder of views that holds it.
        def file(path, relative) = ViewFile.new(path, relative.sub(%r{[.+][^/]*\z}, ""), DIALECTS[File.extname(path)])

        # The lookup of the controller that the view +name+ belongs to by its folder.
        def for(name, folders)
          prefix = File.dirname(name)
          controller = Classes.find("#{prefix.camelize}Controller") if prefix.match?(%r{\A[a-z][\w/]*\z})
          return new(folders, [prefix, "application"], nil) unless controller.respond_to?(:view_paths)

          new(folders_of(controller.view_paths) | folders, Controllers.prefixes(controller), controller)
        end

        def folders_of(view_paths) = view_paths.filter_map { |resolver| Internals.folder(resolver) }
      end

      attr_reader :folders, :prefixes, :controller

      def initialize(folders, prefixes, controller)
        @folders = folders
        @prefixes = prefixes
        @controller = controller
        @found = {}
      end

      # The JSON files of the view +name+ in the first folder that has one.
      def views(name)
        @found[name] ||= folders.lazy.map { |folder| files_in(folder, name) }.find(&:any?) || []
      end

      # The same for a partial. Those in +dialect+ come before any other.
      def partials(name, dialect)
        folder, _, base = name.delete_prefix("/").rpartition("/")
        names = (name.include?("/") ? [folder] : prefixes).map { |prefix| "#{prefix}/_#{base}".delete_prefix("/") }
        files = names.lazy.map { |it| views(it.sub(%r{\.[^/]*\z}, "")) }.find(&:any?) || []
        files.select { |file| file.dialect == dialect }.presence || files
      end

      # Rails puts the controller's namespace before a record's partial, as far as the two differ.
      def record_partial(path)
        return path unless ActionView::Base.prefix_partial_path_with_controller_namespace && path.include?("/")

        namespace = prefixes.first.to_s.split("/")[0...-1].zip(path.split("/")[0...-1])
        [*namespace.take_while { |own, records| own != records }.map(&:first), path].join("/")
      end

      # The files of the layout that the controller's class asks for. A choice at render time cannot be seen.
      def layouts
        named = controller && Controllers.layout(controller)
        names = named.nil? ? prefixes : [*(named.delete_prefix("layouts/") if named.is_a?(String))]
        names.lazy.map { |name| views("layouts/#{name}").select(&:dialect) }.find(&:any?) || []
      end

      private

      def files_in(folder, name)
        return [] unless name.match?(%r{\A[[:word:]][[:word:]/ -]*\z})

        found = Dir.glob("#{name}[.+]*", base: folder).sort.map { |it| Lookup.file(File.join(folder, it), it) }
        found.select { |file| file.dialect || File.basename(file.path).match?(/\.json\b/) }
      end
    end
  end
end

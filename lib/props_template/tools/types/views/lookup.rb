# frozen_string_literal: true

require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../../rails/action_view/internals"
require_relative "../code/classes"
require_relative "../model/view_file"

module Props
  module Types
    # Finds view files as one controller would, but in every locale and variant at once.
    # @api private
    class Lookup
      class << self
        # The lookup of the controller that the view +name+ belongs to by its folder.
        def for(name, folders)
          prefix = File.dirname(name)
          controller = Classes.find("#{prefix.camelize}Controller") if prefix.match?(%r{\A[a-z][\w/]*\z})
          controller.respond_to?(:view_paths) ? of(controller, folders) : new(folders, [prefix, "application"], nil)
        end

        def of(controller, folders)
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

      # The files of what an action renders as +name+, which may leave out its folder.
      def templates(name)
        names = name.include?("/") ? [name.delete_prefix("/")] : prefixes.map { |prefix| "#{prefix}/#{name}" }
        names.lazy.map { |it| views(it.sub(%r{\.[^/]*\z}, "")) }.find(&:any?) || []
      end

      # The same for a partial. Those in +dialect+ come before any other.
      def partials(name, dialect)
        folder, _, base = name.delete_prefix("/").rpartition("/")
        files = templates(name.include?("/") ? "#{folder}/_#{base}" : "_#{base}")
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
        names = named.nil? ? prefixes : [named].grep(String)
        paths = names.map { |name| name.match?(/\blayouts/) ? name : "layouts/#{name}" }
        paths.lazy.map { |path| views(path).select(&:dialect) }.find(&:any?) || []
      end

      private

      def files_in(folder, name)
        return [] unless name.match?(%r{\A[[:word:]][[:word:]/ -]*\z})

        found = Dir.glob("#{name}[.+]*", base: folder).sort.map { |it| ViewFile.at(File.join(folder, it), it) }
        found.select { |file| file.dialect || File.basename(file.path).match?(/\.json\b/) }
      end
    end
  end
end

# frozen_string_literal: true

require "active_support/core_ext/class/subclasses"
require_relative "../../../stock/libraries"
require_relative "classes"
require_relative "ruby_file"

module Props
  module Types
    # The application's own Ruby, with that of its engines. The code of any other gem is not read.
    # @api private
    class RubyFiles
      def initialize
        @files = {}
        @entries = {}
        @families = {}
        @of_types = {}
      end

      # The Entry of +method+, or nil if its code is not the application's or cannot be found.
      def entry(method)
        path, line = method.source_location
        key = [path, line, method.original_name]
        @entries.fetch(key) { @entries[key] = file(path)&.method_at(line, method.original_name.name) }
      end

      # The same for a Proc.
      def block(callable) = callable.source_location&.then { |path, line| file(path)&.block_at(line) }

      def own_method?(method) = !file(method.source_location&.first).nil?

      def own_class?(type) = type.is_a?(Class) && !file(home(type)).nil?

      # +type+ and its subclasses, of which those that can be autoloaded are loaded.
      def family(type)
        @families[type] ||= begin
          load_subclasses(type, [type])
          [type, *type.descendants.select { |it| Classes.current?(it) }.sort_by(&:name)]
        end
      end

      # The files that define the methods of +types+.
      def of_classes(types) = types.flat_map(&:ancestors).uniq.flat_map { |type| of_module(type) }.uniq

      private

      def file(path)
        @files.fetch(path) { @files[path] = (RubyFile.new(path) if path && own_path?(path) && File.file?(path)) }
      end

      def of_module(type)
        @of_types[type] ||= begin
          names = type.instance_methods(false) + type.private_instance_methods(false)
          paths = names.map { |name| type.instance_method(name).source_location&.first }
          [home(type), *paths].uniq.filter_map { |path| file(path) }
        end
      end

      def home(type)
        Object.const_source_location(type.name)&.first if type.name&.match?(Classes::PATH)
      rescue NameError
        nil
      end

      # The nearest folder decides, because an application may keep its gems inside itself.
      def own_path?(path)
        @folders ||= folders.sort_by { |folder, _| -folder.size }
        @folders.find { |folder, _| path.start_with?(folder) }&.last && !Libraries.file?(path)
      end

      def folders
        return {} unless defined?(::Rails.application) && ::Rails.application

        gems = [*Gem.path, *Gem.loaded_specs.values.map(&:full_gem_path), "#{::Rails.root}/vendor"].index_with(false)
        roots = [::Rails.application, *::Rails::Engine.subclasses].map(&:root)
        gems.merge(roots.map(&:to_s).index_with(true)).transform_keys { |folder| File.join(folder, "") }
      end

      def load_subclasses(type, seen)
        @by_superclass ||= Classes.by_superclass
        found = @by_superclass.fetch(type.name.to_s.demodulize, []).map { |name| Classes.find(name) }
        (found.grep(Class) - seen).select { |it| it < type }.each { |it| load_subclasses(it, seen << it) }
      end
    end
  end
end

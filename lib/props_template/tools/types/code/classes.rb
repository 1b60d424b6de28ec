# frozen_string_literal: true

require_relative "../../../log"

module Props
  module Types
    # Finds and loads the application's classes. One that cannot be loaded is logged, and the types do without it.
    # @api private
    module Classes
      FOLDERS = %w[models controllers].freeze

      PATH = /\A(::)?[A-Z]\w*(::[A-Z]\w*)*\z/

      class << self
        # The value of the constant +path+, or nil. +nesting+ has the modules around it, from the innermost.
        def find(path, nesting = [])
          return unless path.match?(PATH)

          first, rest = path.split("::", 2)
          home = home_of(first, nesting) unless first.empty?
          return path.safe_constantize unless home

          # Unlike `const_get`, the code's own way reaches a private constant. PATH has checked the name.
          rest.to_s.split("::").reduce(home.module_eval(first, __FILE__, __LINE__)) { |outer, it| inside(outer, it) }
        rescue StandardError, LoadError, SyntaxError => e
          raise if defined?(::Timeout::Error) && e.is_a?(::Timeout::Error)

          Log.warn_once("Types do without #{path}, which could not be loaded: #{e.message.lines.first&.strip}")
          nil
        end

        # A class from before a reload may still be among the descendants of another.
        def current?(type) = !type.name.nil? && find(type.name).equal?(type)

        # A subclass may override a reader, and a controller may add a helper. The rest of the application can wait.
        def load_all
          roots.select { |root| FOLDERS.include?(File.basename(root)) }.each do |root|
            files_in(root).each { |file| find(file.delete_suffix(".rb").camelize) }
          end
        end

        # The names of the classes that can be autoloaded, by the last word of their superclass's name.
        def by_superclass
          pairs = roots.flat_map do |root|
            files_in(root).flat_map do |file|
              parents = File.binread(File.join(root, file)).scan(/^\s*class [\w:]+ *< *(?:\w*::)*(\w+)/).flatten
              parents.product([file.delete_suffix(".rb").camelize])
            end
          end
          pairs.group_by(&:first).transform_values { |found| found.map(&:last) }
        end

        private

        def roots
          return [] unless defined?(::Rails.application) && ::Rails.application

          ActiveSupport::Dependencies.autoload_paths.map(&:to_s)
        end

        def files_in(root) = Dir.glob("**/*.rb", base: root).sort.reject { |file| file.start_with?("concerns/") }

        # Ruby looks in the modules around the code, and then in the ancestors of the innermost.
        def home_of(name, nesting)
          ancestors = nesting.first&.ancestors.to_a - Object.ancestors
          [*nesting, *ancestors].find { |type| type.const_defined?(name, false) }
        end

        def inside(outer, name) = (outer.const_get(name) if outer.is_a?(Module) && outer.const_defined?(name))
      end
    end
  end
end

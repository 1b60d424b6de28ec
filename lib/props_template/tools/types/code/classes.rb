# frozen_string_literal: true

require_relative "../../../log"

module Props
  module Types
    # Loads the application's classes. One that cannot be loaded is logged, and the types do without it.
    # @api private
    module Classes
      FOLDERS = %w[models controllers].freeze

      class << self
        # The value of the constant +name+, or nil.
        def find(name)
          name.safe_constantize
        rescue StandardError, LoadError, SyntaxError => e
          raise if defined?(::Timeout::Error) && e.is_a?(::Timeout::Error)

          Log.warn_once("Types do without #{name}, which could not be loaded: #{e.message.lines.first&.strip}")
          nil
        end

        # A subclass may override a reader, and a controller may add a helper. The rest of the application can wait.
        def load_all
          return unless defined?(::Rails.application) && ::Rails.application

          roots = ActiveSupport::Dependencies.autoload_paths.map(&:to_s)
          roots.select { |root| FOLDERS.include?(File.basename(root)) }.each do |root|
            files = Dir.glob("**/*.rb", base: root).sort.reject { |file| file.start_with?("concerns/") }
            files.each { |file| find(file.delete_suffix(".rb").camelize) }
          end
        end
      end
    end
  end
end

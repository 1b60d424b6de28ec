# frozen_string_literal: true

require "delegate"
require "time"
require_relative "../dependencies"

module Props
  # The files of Ruby, of Rails and the libraries that it is built on, and of this gem.
  # @api private
  module Libraries
    # Each library by one of its constants, with the paths that lie beside that constant's own folder.
    PATHS = {
      "ActiveSupport::VERSION" => %w[active_support/], "ActiveModel::VERSION" => %w[active_model/],
      "ActiveRecord::VERSION" => %w[active_record/], "ActionView::VERSION" => %w[action_view/],
      "ActionPack::VERSION" => %w[abstract_controller/ action_controller/ action_dispatch/],
      "Rails::VERSION" => %w[rails/], "I18n::VERSION" => %w[i18n/ i18n.rb], "JSON::VERSION" => %w[json/]
    }.freeze

    RUBY_FILES = [Delegator.instance_method(:initialize), Time.instance_method(:httpdate)]
                 .filter_map { |method| method.source_location&.first }.freeze

    OWN_FOLDER = "#{File.dirname(__dir__)}/".freeze

    # Ruby gives the same String for each method of a file, and a new one for reloaded code.
    CAPACITY = 4096

    @files = {}.compare_by_identity

    class << self
      # A library is loaded before any of its methods can be asked about, so the answer never changes.
      def file?(file)
        @files.fetch(file) do
          @files.clear if @files.size >= CAPACITY
          @files[file] = file.start_with?("<internal:", OWN_FOLDER, *RUBY_FILES, *paths)
        end
      end

      private

      def paths
        PATHS.flat_map do |constant, names|
          file, = (Object.const_source_location(constant) if constant.safe_constantize)
          file ? names.map { |name| "#{File.dirname(file, 2)}/#{name}" } : []
        end
      end
    end
  end
end

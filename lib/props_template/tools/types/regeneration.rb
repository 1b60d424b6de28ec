# frozen_string_literal: true

require "active_support/file_update_checker"
require_relative "../../analysis/view_kind"
require_relative "../../log"
require_relative "error"
require_relative "generation"

module Props
  module Types
    # Writes the types again at the first request after something that they come from has changed.
    # @api private
    class Regeneration
      SOURCES = { "app" => %w[rb], "config" => %w[rb json yaml yml], "db" => %w[rb sql], "sig" => %w[rbs] }.freeze

      # By the time that an action starts, Rails has reloaded the models and forgotten the old schema.
      def self.start
        regeneration = new
        ActiveSupport::Notifications.subscribe("start_processing.action_controller") { regeneration.call }
      end

      def initialize
        @lock = Mutex.new
        @checker = nil
      end

      # A request never waits for another that is writing the types.
      def call
        return unless @lock.try_lock

        begin
          @checker ? @checker.execute_if_updated : (@checker = checker).execute
        ensure
          @lock.unlock
        end
      end

      private

      def checker
        views = ViewKind.files(%w[props jbuilder]).map { |path, relative| path.delete_suffix("/#{relative}") }
        folders = (views | ::Rails.application.paths["app/views"].expanded).index_with(%w[props jbuilder])
        SOURCES.each { |folder, extensions| folders[::Rails.root.join(folder).to_s] = extensions }
        ActiveSupport::FileUpdateChecker.new([], folders) { write }
      end

      def write
        generation = Generation.new
        (generation.errors + generation.warnings).each { |message| Log.warn(message) }
        Log.info(generation.write)
      rescue Error, SystemCallError => e
        Log.warn("The types were not written. #{e.message}")
      end
    end
  end
end

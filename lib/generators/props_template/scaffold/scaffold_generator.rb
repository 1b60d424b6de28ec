# frozen_string_literal: true

require_relative "../views/views_generator"

module Props
  module Generators
    # What `rails generate scaffold` runs after it has written a controller.
    class ScaffoldGenerator < ViewsGenerator
      namespace "props_template:scaffold"
      source_root ViewsGenerator.source_root

      class_option :timestamps, type: :boolean, default: true

      # Rails' API controller renders with `to_json`, which would leave the views unused.
      def use_views_in_controller
        path = File.join("app/controllers", "#{controller_file_path}_controller.rb")
        return unless behavior == :invoke && File.exist?(File.join(destination_root, path))

        gsub_file path, /\n+ *render json: @#{plural_table_name}$/, "", verbose: false
        gsub_file path, /render json: @#{singular_table_name}(?=,|$)/, "render :show", verbose: false
      end

      private

      # The table does not exist yet.
      def model_columns = named_columns

      def named_columns = super | (options[:timestamps] ? %w[created_at updated_at] : [])
    end
  end
end

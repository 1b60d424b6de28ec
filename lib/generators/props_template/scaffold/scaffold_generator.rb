# frozen_string_literal: true

require_relative "../views/views_generator"

module Props
  module Generators
    # What `rails generate scaffold` runs after it has written a controller.
    class ScaffoldGenerator < ViewsGenerator
      namespace "props_template:scaffold"
      source_root ViewsGenerator.source_root

      class_option :timestamps, type: :boolean, default: true
      class_option :skip_routes, type: :boolean

      # Rails' own controllers would leave the views unused.
      def use_views_in_controller
        return unless behavior == :invoke && File.exist?(File.join(destination_root, controller_path))

        source = File.read(File.join(destination_root, controller_path))
        return if source.include?("format.json")

        source.include?("redirect_to") ? add_json_branches : render_views_as_json
      end

      private

      def controller_path = File.join("app/controllers", "#{controller_file_path}_controller.rb")

      def edit_controller(pattern, text) = gsub_file(controller_path, pattern, text, verbose: false)

      # Rails takes a request that also accepts `*/*`, as those of axios do, for a browser's.
      def render_views_as_json
        edit_controller(/\n+ *render json: @#{plural_table_name}$/, "")
        edit_controller(/render json: @#{singular_table_name}(?=,|$)/, "render :show")
        edit_controller(/^( *)(?=before_action :set_)/, "\\1before_action { request.format = :json }\n\\1")
      end

      def add_json_branches
        record = "@#{singular_table_name}"
        add_json_branch(/redirect_to .* created\..*/, "render :show, status: :created, location: #{record}")
        add_json_branch(/redirect_to .* updated\..*/, "render :show, location: #{record}")
        add_json_branch(/redirect_to .* destroyed\..*/, "head :no_content")
        add_json_branch(/render :(?:new|edit)\b.*/, "render json: #{record}.errors, status: 422")
      end

      def add_json_branch(html, json)
        lines = ["respond_to do |format|", "  format.html { \\2 }", "  format.json { #{json} }", "end"]
        edit_controller(/^( *)(#{html})$/, lines.map { |line| "\\1#{line}" }.join("\n"))
      end

      def url_helper = ("#{singular_route_name}_url" unless options[:skip_routes])

      # The table does not exist yet.
      def model_columns = named_columns

      def named_columns = super | (options[:timestamps] ? %w[created_at updated_at] : [])
    end
  end
end

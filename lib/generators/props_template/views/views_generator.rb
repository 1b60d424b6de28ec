# frozen_string_literal: true

require "rails/generators"
require "rails/generators/resource_helpers"
require_relative "../../../props_template/foreign_error"

module Props
  module Generators
    # `rails generate props_template:views Post title body`
    class ViewsGenerator < ::Rails::Generators::NamedBase
      include ::Rails::Generators::ResourceHelpers

      SECRET = /password|secret|(\A|_)(digest|tokens?)\z/

      namespace "props_template:views"
      source_root File.expand_path("templates", __dir__)

      desc "Writes index, show and a partial as .json.props views. With no fields, it takes the model's columns."

      argument :attributes, type: :array, default: [], banner: "field field"

      def create_views
        names = column_names if behavior == :invoke
        %w[index show].each { |view| template "#{view}.json.props", view_path(view) }
        template "partial.json.props", view_path("_#{singular_name}"), { names: }
      end

      def self.exit_on_failure? = true

      private

      def view_path(name) = File.join("app/views", controller_file_path, "#{name}.json.props")

      def partial_name = "#{controller_file_path}/#{singular_name}"

      # Only a scaffold is sure to have routes.
      def url_helper = nil

      def column_names
        secrets, names = (attributes.empty? ? model_columns : named_columns).partition { |name| name.match?(SECRET) }
        say_status :skip, "#{secrets.to_sentence}, which may be secret", :yellow if secrets.any?
        names
      end

      def named_columns
        stored = attributes.reject { |it| it.virtual? || it.token? }
        ["id"] | stored.flat_map { |it| [it.column_name, *("#{it.name}_type" if it.polymorphic?)] }
      end

      def model_columns
        model = class_name.safe_constantize
        return model.column_names if model.try(:table_exists?)

        problem = "#{class_name} has no table to take columns from. Run its migration, or name the fields: " \
                  "rails generate props_template:views #{name} title body"
        raise Props::ForeignError.of(::Rails::Generators::Error, problem)
      end
    end
  end
end

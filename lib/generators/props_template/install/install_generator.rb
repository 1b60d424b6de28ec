# frozen_string_literal: true

require "rails/generators"

module Props
  module Generators
    # `rails generate props_template:install`
    class InstallGenerator < ::Rails::Generators::Base
      LAYOUT = "app/views/layouts/application.json.props"

      namespace "props_template:install"
      source_root File.expand_path("templates", __dir__)

      desc "Writes an initializer for props_template_rs, and has `rails generate scaffold` write props views."

      class_option :layout, type: :boolean, default: false,
                            desc: "Also write a layout with digging, deferred nodes and fragments"

      def create_initializer
        template "initializer.rb", "config/initializers/props_template.rb"
      end

      def create_layout
        return unless options[:layout]
        return say_status(:skip, "#{LAYOUT}, because the application has its own", :yellow) if own_layout?

        copy_file "application.json.props", LAYOUT
        return unless behavior == :invoke && ::Rails.application.config.api_only

        say "An API-only controller uses a layout only when it asks: render layout: \"application\""
      end

      private

      # Superglue has a layout and scaffolds of its own.
      def superglue? = Object.const_defined?(:Superglue)

      def own_layout?
        path = File.join(destination_root, LAYOUT)
        ours = File.read(find_in_source_paths("application.json.props"))
        superglue? || (File.exist?(path) && File.read(path) != ours)
      end
    end
  end
end

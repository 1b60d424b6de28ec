# frozen_string_literal: true

require "rails/generators"
require_relative "../../../props_template/version"

module Props
  module Generators
    # `rails generate props_template:install`
    class InstallGenerator < ::Rails::Generators::Base
      INITIALIZER = "config/initializers/props_template.rb"
      LAYOUT = "app/views/layouts/application.json.props"

      namespace "props_template:install"
      source_root File.expand_path("templates", __dir__)

      desc "Writes an initializer for props_template_rs, and has `rails generate scaffold` write props views."

      class_option :layout, type: :boolean, default: false,
                            desc: "Also write a layout with digging, deferred nodes and fragments"

      def create_initializer
        @is_new_to_the_gem = new_to_the_gem? # Thor empties the file before it renders the template.
        template "initializer.rb", INITIALIZER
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

      # An earlier release leaves two traces: its initializer, and its version in the history of Gemfile.lock.
      def new_to_the_gem?
        initializer = File.join(destination_root, INITIALIZER)
        return File.binread(initializer).match?(/^[^#\n]*read_former_entries = false/) if File.exist?(initializer)

        (locked_versions - [Props::VERSION]).empty?
      end

      def locked_versions
        command = ["git", "-C", destination_root, "log", "--patch", "-G", "props_template_rs", "--", "Gemfile.lock"]
        IO.popen(command, "rb", err: File::NULL, &:read).scan(/ props_template_rs \((\d[\w.]*)/).flatten
      rescue Errno::ENOENT
        [] # There is no git.
      end

      def own_layout?
        path = File.join(destination_root, LAYOUT)
        ours = File.read(find_in_source_paths("application.json.props"))
        superglue? || (File.exist?(path) && File.read(path) != ours)
      end
    end
  end
end

# frozen_string_literal: true

require "rails"
require_relative "../jbuilder/handler"
require_relative "../jbuilder/original"
require_relative "../jbuilder/props_partials"
require_relative "../jbuilder/renamed_views"
require_relative "railtie"

module Props
  module Jbuilder
    # Takes over the `:jbuilder` handler, after the jbuilder gem has registered its own.
    class Railtie < ::Rails::Railtie
      def self.install
        Original.adopt_builder
        ActiveSupport.on_load(:action_view) do
          PropsPartials.install
          RenamedViews.install
          require_relative "dependency_tracker"
          ActionView::Template.register_template_handler(:jbuilder, Handler)
          ActionView::DependencyTracker.register_tracker(:jbuilder, DependencyTracker)
        end
      end

      initializer(:props_template_jbuilder, after: :jbuilder) { Railtie.install }

      install if ::Rails.application&.initialized?
    end
  end
end

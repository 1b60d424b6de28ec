# frozen_string_literal: true

require "action_view"
require "action_view/dependency_tracker"

module Props
  # Tells Rails' digestor which partials a props template depends on, for caches in other kinds of view.
  module DependencyTracker
    def self.supports_view_paths? = true

    def self.call(name, template, view_paths = nil)
      TemplateReferences.in(template.source).flat_map do |reference|
        PartialFiles.named(reference, [File.dirname(name)], view_paths.to_a).values
      end.uniq
    end
  end
end

ActionView::DependencyTracker.register_tracker(:props, Props::DependencyTracker)

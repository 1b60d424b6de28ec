# frozen_string_literal: true

require "action_view"
require "action_view/dependency_tracker"
require_relative "../analysis/partial_files"
require_relative "../analysis/template_references"

module Props
  # Tells Rails' digestor which partials a props template depends on, for caches in other kinds of view.
  module DependencyTracker
    def self.supports_view_paths? = true

    # A name with no folder is looked for in the controller's folders, which are not known here. Each one counts.
    def self.call(name, template, view_paths = nil)
      references = TemplateReferences.in(template.source)
      found = references.map { |reference| PartialFiles.named(reference, [File.dirname(name)], view_paths.to_a) }
      bare = references.grep_v(%r{/})
      [*found, PartialFiles.anywhere(bare, view_paths.to_a)].flat_map(&:values).uniq
    end
  end
end

ActionView::DependencyTracker.register_tracker(:props, Props::DependencyTracker)

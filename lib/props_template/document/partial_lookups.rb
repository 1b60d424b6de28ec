# frozen_string_literal: true

require "active_support/core_ext/object/deep_dup"
require "concurrent/map"
require_relative "../rails/action_view/internals"
require_relative "../rails/action_view/view_folders"

module Props
  # The partials that have been found, for one view. Where Rails would find the same ones for a later request, its
  # documents share them, until Rails reloads its views.
  # @api private
  class PartialLookups
    # Names, locals and view paths may come from data. Past these limits, earlier lookups are forgotten.
    MAX_TABLES = 16
    MAX_NAMES = 2048
    MAX_PER_NAME = 16

    NONE = [].freeze

    # A template, and what was asked for beside its name.
    Found = Struct.new(:local_names, :details, :prefixes, :template) do
      def for?(names, wanted, folders) = local_names == names && details == wanted && prefixes == folders
    end

    # The table of a lookup context, for as long as that has the same formats, locale, variants and view paths.
    Scope = Struct.new(:memory, :view_paths, :table)

    def initialize(view)
      @view = view
      @scopes = {}.compare_by_identity
    end

    # The template that the block finds with a lookup context and prefixes, or that it found before. +details+ must
    # hold all else that its answer depends on.
    def fetch(name, local_names, details)
      lookup = @view.lookup_context
      prefixes = name.include?("/") ? NONE : lookup.prefixes
      table = table_for(lookup) or return yield lookup, prefixes

      table[name]&.each { |found| return found.template if found.for?(local_names, details, prefixes) }
      template = yield lookup, prefixes
      add(table, name, Found.new(local_names.dup, snapshot(details), snapshot(prefixes), template))
      template
    end

    private

    # What cannot change is kept itself, so that comparing it takes one step.
    def snapshot(value) = Ractor.shareable?(value) ? value : value.deep_dup

    def table_for(lookup)
      memory = Internals.lookup_memory(lookup) or return
      scope = @scopes[lookup]
      return scope.table if scope&.memory.equal?(memory) && scope.view_paths.equal?(lookup.view_paths)

      @scopes.clear if @scopes.size >= MAX_TABLES
      table = shared_table(memory, lookup) || {}
      @scopes[lookup] = Scope.new(memory, lookup.view_paths, table)
      table
    end

    def shared_table(memory, lookup)
      folders = ViewFolders.state(lookup) or return
      tables = memory[:props_template_partials] ||= Concurrent::Map.new
      tables.fetch(folders) do
        tables.clear if tables.size >= MAX_TABLES
        tables[folders] = Concurrent::Map.new
      end
    end

    # Other threads may be reading the old list, so it is replaced.
    def add(table, name, found)
      table.clear if table.size >= MAX_NAMES
      table[String.new(name)] = [*table[name]&.last(MAX_PER_NAME - 1), found].freeze
    end
  end
end

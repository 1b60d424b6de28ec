# frozen_string_literal: true

require "json"
require "set"
require_relative "../../../analysis/render_wrappers"
require_relative "../../../analysis/view_kind"
require_relative "../../../document/field_choice"
require_relative "../../../json_text"
require_relative "../../../props/digging/searcher"
require_relative "../../suite_notes"
require_relative "../catalog"
require_relative "../error"
require_relative "../learning/learned_file"
require_relative "../learning/sightings"
require_relative "../model/definition"
require_relative "../model/view_file"
require_relative "../views/lookup"
require_relative "check_report"
require_relative "validation"

module Props
  module Types
    # Holds each document that a test suite renders against its view's type.
    # @api private
    class Check
      ACTION_EVENT = "process_action.action_controller"

      # One document that is being rendered.
      Rendering = Struct.new(:templates, :has_dig, :has_choice)

      # A dig puts another node in the place of its own, so the document is not the one that the type describes.
      module Digs
        def initialize(...)
          Thread.current[:props_template_rendering]&.has_dig = true
          super
        end
      end

      # With the +folder+ of a Learning, it also notes what is unknown, and what each action is asked and answers.
      def self.start(folder = nil)
        notes = folder ? SuiteNotes.new(folder) : SuiteNotes.collect { |all| CheckReport.new(all).outcome }
        check = new(notes, is_learning: !folder.nil?)
        ActiveSupport::Notifications.subscribe(ACTION_EVENT) { |*, event| check.answered(event) } if folder
        RenderWrappers.add(check, outermost: true)
      end

      # +notes+ is given each finding, as a Hash, with `add`.
      def initialize(notes, is_learning: false)
        Searcher.prepend(Digs)
        @notes = notes
        @is_learning = is_learning
        @noted = Set.new
        @lock = Mutex.new
        forget
      end

      # +event+ is the payload of an action that has ended.
      def answered(event)
        note = Sightings.of_action(event)
        @lock.synchronize { add(note) } if note
      end

      def around(render)
        rendering = Thread.current[:props_template_rendering]
        return yield(note(rendering, render)) if rendering
        return yield render.locals unless starts_document?(render)

        begin
          rendering = Thread.current[:props_template_rendering] = Rendering.new([], false, false)
          output = yield(note(rendering, render))
        ensure
          Thread.current[:props_template_rendering] = nil
        end
        output.tap { @lock.synchronize { check(rendering, output, render.view) } }
      end

      private

      def forget
        @catalog = nil
        @shapes = {}
      end

      def starts_document?(render)
        !render.is_buffered && ViewKind.starts_document?(render.template, render.view, render.locals)
      end

      def note(rendering, render)
        if rendering.templates.size < 2 || !ViewKind.partial?(render.template.identifier)
          rendering.templates << render.template
        end
        rendering.has_choice ||= !FieldChoice.of(render.view).nil?
        render.locals
      end

      def check(rendering, output, view)
        files = files_of(rendering)
        return if rendering.has_dig || !output.is_a?(String) || files.empty?

        json = JsonText.parse(output)
        notes(files, Lookup.folders_of(view.lookup_context.view_paths), json, rendering).each { |note| add(note) }
      rescue Error, ::JSON::ParserError => e
        add({ error: "#{files.first.name} was not checked. #{e.message}" })
      end

      # The view's file and then its layout's, or none for a template that has no file.
      def files_of(rendering)
        templates = [ViewKind.page(rendering.templates), rendering.templates.first].uniq
        return [] unless templates.all? { |template| File.file?(template.identifier) }

        templates.map { |it| ViewFile.at(it.identifier, it.virtual_path || File.basename(it.identifier)) }
      end

      # A test may have changed a setting or a model, so a new mismatch is confirmed against fresh types.
      def notes(files, folders, json, rendering)
        found = validate(files, folders, json, rendering)
        return found if found.all? { |note| !note[:mismatch] || @noted.include?(note) }

        forget
        validate(files, folders, json, rendering)
      end

      def validate(files, folders, json, rendering)
        file = files.first
        shape = @shapes[[files, folders]] ||= shape_of(files, folders)
        start = Definition.new(file).place
        findings = Validation.new(is_whole: !rendering.has_choice).findings(shape, json, start)
        [{ checked: file.name }, *@catalog.errors.map { |error| { error: error.message } },
         *findings.grep(Validation::Mismatch).map { |finding| CheckReport.note(finding, file.name) },
         *(Sightings.of_values(findings.grep(Validation::Sighting)) if @is_learning)]
      end

      def shape_of((file, *layouts), folders)
        @catalog ||= @is_learning ? Catalog.new(LearnedFile.new) : Catalog.new
        @catalog.definitions([file], Lookup.for(file.name, folders), layouts).last.shape
      end

      def add(note) = (@notes.add(note) if @noted.add?(note))
    end
  end
end

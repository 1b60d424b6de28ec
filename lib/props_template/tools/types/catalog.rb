# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "actions/renderers"
require_relative "application"
require_relative "error"
require_relative "learning/learned_file"
require_relative "learning/learned_shapes"
require_relative "model/definition"
require_relative "model/shape"
require_relative "model/view_file"
require_relative "views/lookup"
require_relative "views/scene"

module Props
  module Types
    # The types of the application's views, by name.
    # @api private
    class Catalog
      attr_reader :renderers, :learned

      # +learned+ is a LearnedFile.
      def initialize(learned = LearnedFile.read)
        @learned = learned
        @application = Application.new
        @files = ViewKind.files(%w[props jbuilder]).to_h { |path, relative| [ViewFile.at(path, relative), relative] }
        @folders = @files.map { |file, relative| file.path.delete_suffix("/#{relative}") }.uniq
        @renderers = Renderers.new(@application.actions, @application.files, @folders)
        @shapes = LearnedShapes.new(learned)
        @lookups = {}
        @views = {}
      end

      # An Error for each file that could not be read so far. Such a file is taken to write anything.
      def errors = @application.errors

      def warnings = @application.warnings

      # The slots of the unknown values so far, learned or not.
      def slots = @shapes.slots

      # What the comment at the top of +file+ says, or nil.
      def about(file) = @application.source(file)&.about

      # The Definitions of the view or partial +name+: its own, and then that of its page if it has a layout.
      def view(name)
        @views[name] ||= begin
          lookup = lookup(name)
          files = lookup.views(name)
          raise Error, "There is no props or Jbuilder view named #{name}." unless files.any?(&:dialect)

          definitions(files, lookup, files.first.partial? || files.first.layout? ? [] : lookup.layouts)
        end
      end

      # The same for the +files+ of one view, inside +layouts+.
      def definitions(files, lookup, layouts)
        scene = Scene.new(@application, lookup, files, renderers.variables(files.first.name))
        page = scene.in_layouts(layouts)
        own = Definition.new(files.first, :own, scene.own)
        with_learned(page == Shape::NEVER ? [own] : [own, Definition.new(files.first, :page, page)])
      end

      # The Definitions of every view and partial. Views come first, so that a partial has the locals that they give it.
      def all
        partials, views = @files.keys.uniq(&:name).sort_by(&:name).partition(&:partial?)
        found = views.reject(&:layout?).flat_map { |file| view(file.name) }
        found + with_learned(of_partials(partials) + @application.named)
      end

      private

      def of_partials(partials)
        partials.each { |file| view(file.name) if renderers.rendered?(file.name) }
        unseen = partials.flat_map { |file| unseen_partial(file) }
        unseen + @files.keys.sort_by(&:path).flat_map { |file| @application.runs.definitions(file) }
      end

      def with_learned(definitions) = definitions.map { |definition| @shapes.definition(definition) }

      def lookup(name) = @lookups[File.dirname(name)] ||= Lookup.for(name, @folders)

      # Gives a Definition for a partial that writes nothing or cannot be read. Any other has its own after this.
      def unseen_partial(file)
        runs = @application.runs
        files = lookup(file.name).views(file.name)
        return [] if files.any? { |it| runs.definitions(it).any? }

        shape = Scene.new(@application, lookup(file.name), files, runs.first_variables(file) || {}).own
        files.any? { |it| runs.definitions(it).any? } ? [] : [Definition.new(file, :own, shape)]
      end
    end
  end
end

# frozen_string_literal: true

require_relative "actions/actions"
require_relative "code/classes"
require_relative "code/ruby_files"
require_relative "dialects/encoder"
require_relative "dialects/jbuilder_dialect"
require_relative "dialects/props_dialect"
require_relative "error"
require_relative "values/database"
require_relative "values/methods"
require_relative "views/attribute_lists"
require_relative "views/runs"
require_relative "views/source"

module Props
  module Types
    # What all views share while their types are worked out. It sees the application as it is when first asked.
    # @api private
    class Application
      DIALECTS = { props: PropsDialect, jbuilder: JbuilderDialect }.freeze

      # +named+ has a Definition for each type of the application's signatures that a view has written so far.
      attr_reader :files, :calls, :actions, :attribute_lists, :runs, :named

      def initialize
        Classes.load_all
        @files = RubyFiles.new
        @database = Database.new(files)
        @calls = Methods.new(@database, files)
        @actions = Actions.new(calls, files)
        @attribute_lists = AttributeLists.new(files)
        @runs = Runs.new
        @named = []
        @sources = {}
        @errors = {}
        @styles = {}
        @encoders = {}
      end

      # An Error for each file that could not be read.
      def errors = @errors.values

      # A message for each signature and each model that could not be used.
      def warnings = calls.signatures.warnings.to_a + @database.warnings

      # nil for a file of another handler, and for one with an error.
      def source(file)
        @sources[file] ||= Source.new(file, calls) if file.dialect && !@errors.key?(file)
      rescue Error::NoDatabase
        raise
      rescue Error => e
        @errors[file] = e
        nil
      end

      # The style that a document of +dialect+ starts in.
      def style(dialect) = @styles[dialect] ||= DIALECTS.fetch(dialect).style

      def dialect(name, flow, scene)
        DIALECTS.fetch(name).new(flow, scene, @encoders[name] ||= Encoder.new(name, calls, named))
      end
    end
  end
end

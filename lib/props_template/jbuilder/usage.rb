# frozen_string_literal: true

require "set"
require_relative "../analysis/template_family"
require_relative "../analysis/view_source"
require_relative "../log"
require_relative "../rails/action_view/internals"
require_relative "../stock/libraries"

module Props
  module Jbuilder
    # What a view and all its partials may do with the builder, as far as their sources show.
    # @api private
    class Usage
      # These reach Jbuilder's insides. Our builder raises where that would go wrong.
      INSIDES = %w[attributes! __send__ instance_eval instance_exec].freeze
      INSIDES_IN_SOURCE = /\.(#{Regexp.union(INSIDES).source})/

      # These give the same result on either builder.
      USEFUL_RESULTS = %w[attributes! target! nil! null! __send__ instance_eval instance_exec].freeze

      # `target!` reads the keys before it, and `ignore_nil!` outlasts its block.
      FAR_REACHING_IN_SOURCE = /\.(target|ignore_nil)!/

      # These write nothing.
      STYLES = %w[key_format! deep_format_keys! ignore_nil!].to_set.freeze

      def self.of(template, view)
        TemplateFamily.remember(:usage, template, view.lookup_context) { new(template, view) }
      end

      # Says where the view reaches into Jbuilder, or is nil.
      attr_reader :insides

      # Says where the view does what only Jbuilder gives its meaning to, or is nil.
      attr_reader :difference

      def initialize(template, view)
        @calls = Set.new
        @escapes = @has_unnamed_partial = @reaches_far = false
        @insides = @difference = nil
        members = TemplateFamily.new(template, view.lookup_context).members
        members.first[1] = template.source
        read_all(members.take(1) + members.drop(1).uniq.select { |file, _| file.end_with?(".jbuilder") }, view)
        read_any_partial(view) if @has_unnamed_partial
      end

      # Whether one of the builder's methods +names+ may be called. Code that is handed the builder may call any.
      def may_call?(names) = @escapes || names.any? { |name| @calls.include?(name) }

      # Whether the keys that a choice of fields leaves out can be skipped, with no change to the others.
      def may_skip? = !@insides && !@reaches_far

      private

      def read_any_partial(view)
        folders = view.lookup_context.view_paths.map { |resolver| Internals.folder(resolver) }
        @escapes ||= !folders.all?
        files = folders.compact.flat_map { |root| Dir.glob("**/_*.jbuilder", base: root).map { File.join(root, _1) } }
        read_all(files.map { |file| [file, File.binread(file)] }, view)
      end

      def read_all(members, view)
        members.each do |file, text|
          source = ViewSource.new(text.dup.force_encoding(Encoding::UTF_8), [])
          @escapes ||= !source.valid?
          source.findings.each { |finding| read(finding, "#{Log.short_path(file)}:#{finding.line}", view) }
        end
      end

      def read(finding, place, view)
        name = finding.name
        case finding.topic
        when :builder_call then read_call(name, place)
        when :builder_escapes then read_escape(name, place, view)
        when :unnamed_partial then @has_unnamed_partial = true
        when :changed_later then @difference ||= "#{place} changes #{name} after the builder was given it"
        when :result_used
          @difference ||= "#{place} uses the result of json.#{name}" unless USEFUL_RESULTS.include?(name)
        end
      end

      def read_call(name, place)
        @reaches_far ||= name == "target!" || (name == "ignore_nil!" && !at_start?)
        @calls << name
        @insides ||= "#{place} calls json.#{name}" if INSIDES.include?(name)
      end

      # Whether the view has opened no block so far.
      def at_start? = !@escapes && @calls.subset?(STYLES)

      def read_escape(helper, place, view)
        @escapes = true
        file, = (view.method(helper).source_location if view.respond_to?(helper, true))
        return unless file && File.file?(file) && !Libraries.file?(file)

        source = File.binread(file)
        @reaches_far ||= source.match?(FAR_REACHING_IN_SOURCE)
        name = source[INSIDES_IN_SOURCE, 1]
        @insides ||= "#{place} hands the builder to #{helper}, whose file calls #{name}" if name
      end
    end
  end
end

# frozen_string_literal: true

require "set"
require_relative "../rails/action_view/internals"
require_relative "partial_files"
require_relative "template_references"

module Props
  # A template and every partial that it may render, at any depth.
  #
  # Rails' own digest resolves a relative name against the template's folder, but rendering resolves it
  # against the controller's. This follows rendering.
  # @api private
  class TemplateFamily
    # An answer, and the lookup that it was last given for.
    Recent = Struct.new(:template, :resolvers, :prefixes, :answer)

    class << self
      # The block's answer about the family of +template+. It is kept until Rails reloads its views.
      def remember(topic, template, lookup)
        known = Internals.digest_cache(lookup)
        recent = (known[topic] ||= Concurrent::Map.new)[template.identifier]
        return recent.answer if recent&.template.equal?(template) && same_lookup?(recent, lookup)

        answer = known[key(topic, template, lookup)] ||= yield
        resolvers = Internals.resolvers(lookup)
        known[topic][template.identifier] = Recent.new(template, resolvers, lookup.prefixes.dup, answer)
        answer
      end

      private

      def same_lookup?(recent, lookup)
        recent.resolvers == Internals.resolvers(lookup) && recent.prefixes == lookup.prefixes
      end

      def key(topic, template, lookup)
        folders = lookup.view_paths.map { |resolver| Internals.folder(resolver) || resolver }
        [topic, template.virtual_path ? template.identifier : template.source, lookup.prefixes.dup, folders]
      end
    end

    # Each member's file and source, starting with the template's own. A member may come twice.
    attr_reader :members

    def initialize(template, lookup)
      @lookup = lookup
      @members = []
      @followed = Set.new
      add(template.identifier, source_of(template))
    end

    private

    # A template that was built in memory under a made-up path is known by that path alone.
    def source_of(template)
      path = template.virtual_path
      known = path.nil? || File.file?(template.identifier) || resolve(path, partial: false)
      known ? template.source : ""
    end

    def add(file, source)
      @members << [file, source.b]
      TemplateReferences.in(source).each { |name| follow(name) if @followed.add?(name) }
    end

    # The template that this request resolves to tells one locale's or variant's entries from another's.
    def follow(name)
      files = PartialFiles.named(name, @lookup.prefixes, @lookup.view_paths)
      names = name.include?("*") ? files.values.uniq : [name]
      names.filter_map { |candidate| resolve(candidate) }.each { |template| add(template.identifier, template.source) }
      files.each_key { |file| add(file, File.binread(file)) }
    end

    def resolve(name, partial: true)
      return if name.include?(".") || name.end_with?("/")

      prefixes = partial && !name.include?("/") ? @lookup.prefixes : []
      Internals.find_uncached(@lookup, name, prefixes, partial)
    end
  end
end

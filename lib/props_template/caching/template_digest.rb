# frozen_string_literal: true

require "set"
require_relative "partial_files"
require_relative "template_references"

module Props
  # A digest of a template and of every partial that it may render, at any depth.
  #
  # Rails' own digest resolves a relative name against the template's folder, but rendering resolves it
  # against the controller's. This follows rendering.
  class TemplateDigest
    def self.of(template, lookup)
      folders = lookup.view_paths.map { |resolver| resolver.try(:path) || resolver }
      key = [name, template.virtual_path ? template.identifier : template.source, lookup.prefixes.dup, folders]
      Internals.digest_cache(lookup)[key] ||= new(lookup).digest(template)
    end

    def initialize(lookup)
      @lookup = lookup
      @sources = []
      @followed = Set.new
    end

    def digest(template)
      add(source_of(template))
      ActiveSupport::Digest.hexdigest(@sources.map { |source| "#{source.bytesize}:#{source}" }.join)
    end

    private

    # A template that was built in memory under a made-up path is known by that path alone.
    def source_of(template)
      path = template.virtual_path
      known = path.nil? || File.file?(template.identifier) || resolve(path, partial: false)
      known ? template.source : ""
    end

    def add(source)
      @sources << source.b
      TemplateReferences.in(source).each { |name| follow(name) if @followed.add?(name) }
    end

    # The template that this request resolves to tells one locale's or variant's entries from another's.
    def follow(name)
      files = PartialFiles.named(name, @lookup.prefixes, @lookup.view_paths)
      names = name.include?("*") ? files.values.uniq : [name]
      names.filter_map { |candidate| resolve(candidate) }.each { |template| add(template.source) }
      files.each_key { |file| add(File.binread(file)) }
    end

    def resolve(name, partial: true)
      return if name.include?(".") || name.end_with?("/")

      prefixes = partial && !name.include?("/") ? @lookup.prefixes : []
      @lookup.disable_cache { @lookup.find_all(name, prefixes, partial, [], formats: [:json]).first }
    end
  end
end

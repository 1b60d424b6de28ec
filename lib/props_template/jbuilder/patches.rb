# frozen_string_literal: true

require_relative "../native"
require_relative "../stock/libraries"
require_relative "../stock/stock"
require_relative "../stock/verdict"
require_relative "original"
require_relative "template"

module Props
  module Jbuilder
    # The methods that an application or another gem has put into Jbuilder's classes, and the calls that each affects.
    # @api private
    module Patches
      CACHING = %w[cache! cache_if! cache_root!].freeze

      # The calls of a view that reach each of Jbuilder's methods.
      CALLERS = {
        %i[cache! cache_if! cache_root! _cache_fragment_for _read_fragment_cache _write_fragment_cache _cache_key
           _fragment_name_with_digest] => CACHING,
        %i[partial! _render_partial _render_explicit_partial _render_partial_with_options _render_active_model_partial
           _set_inline_partial _is_active_model?] => %w[partial!],
        %i[extract! _extract _extract_hash_values _extract_method_values] => %w[extract! call],
        %i[array! _array _map_collection] => %w[array! call partial!],
        %i[merge!] => ["merge!", "partial!", *CACHING]
      }.flat_map { |names, calls| names.product([calls]) }.to_h.freeze

      # Every view reaches these. Any other method is reached only by its own name, or from one that is patched too.
      CORE = %i[
        initialize method_missing set! target! attributes! _set _set_value _key _format_keys _merge_block _merge_values
        _scope _blank? _is_collection? _object_respond_to? _partial_options?
      ].freeze

      # +calls+ is nil for a patch that affects every view.
      Patch = Struct.new(:description, :calls)

      class << self
        def all
          return [] unless Original.templates?

          verdict = Verdict.on(self, :patches) { find_all }
          patches = verdict.answer || [Patch.new(verdict.refusal.cause, nil)]
          handlers = ::JbuilderTemplate.template_lookup_options[:handlers]
          return patches if handlers in [:jbuilder] | [:jbuilder, :props]

          [*patches, Patch.new("partials have the handlers #{handlers}", %w[partial!])]
        end

        # The method that compiles views in place of the gem's own, or nil.
        def compiler = (class_method_patch(::JbuilderHandler, :call) if Original.templates?)

        # A method of a class that has one of the gem's names, when the gem itself is missing, or nil.
        def orphan
          return if Original.loaded? || !(defined?(::JbuilderTemplate) || defined?(::Jbuilder))

          Stock.foreign_methods(existing(%w[JbuilderTemplate Jbuilder]), Object) { false }.first
        end

        private

        def existing(names) = names.select { Object.const_defined?(_1) }.map { Object.const_get(_1) }

        def own_file?(file) = file.start_with?("#{Original.home}/", "#{Original.home}.rb") || Libraries.file?(file)

        def added_to(names, base = Object) = Stock.foreign_methods(existing(names), base) { |file| own_file?(file) }

        def class_method_patch(type, name)
          method = Stock.find(type.singleton_class, name)
          file, = method&.source_location
          method if file && !own_file?(file)
        end

        def find_all
          starters = [class_method_patch(::JbuilderTemplate, :new), compiler].compact
          # What stands on Rails' own collection renderer takes effect natively.
          in_collections = added_to(%w[Jbuilder::CollectionRenderer], ActionView::CollectionRenderer)
          [*added_to(%w[JbuilderTemplate Jbuilder::Blank]).map { |method| builder_patch(method) },
           *starters.map { |method| patch(method, nil) },
           *in_collections.map { |method| patch(method, %w[partial!]) },
           *added_to(%w[Jbuilder::KeyFormatter]).map { |method| patch(method, %w[key_format!]) }].freeze
        end

        def builder_patch(method)
          name = method.name
          is_added = !CORE.include?(name) && !Template.method_defined?(name) && !Template.private_method_defined?(name)
          refuse_natively(method) if is_added || key_method?(name)
          is_core = CORE.include?(name) || method.owner.equal?(::Jbuilder::Blank)
          patch(method, (CALLERS.fetch(name) { [name.to_s] } unless is_core))
        end

        def key_method?(name) = !name.end_with?("!") && Native::Jbuilder.method_defined?(name, false)

        # In case a call escapes the reading of the source.
        def refuse_natively(method)
          return unless ::JbuilderTemplate.public_method_defined?(method.name)

          Template.refuse(method.name, "#{Stock.describe(method)} was added to Jbuilder's builder, but this view " \
                                       "was started without the jbuilder gem. Call it from the view itself.")
        end

        def patch(method, calls) = Patch.new("#{Stock.describe(method)} patches Jbuilder", calls)
      end
    end
  end
end

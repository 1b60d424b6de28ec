# frozen_string_literal: true

require_relative "../native"
require_relative "../stock/overrides"
require_relative "../stock/stock"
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

      OWN_FILE = ->(file) { file.start_with?("#{Original.home}/", "#{Original.home}.rb") || Stock.file?(file) }

      BUILDERS = Overrides.new(OWN_FILE) { existing(%w[JbuilderTemplate Jbuilder::Blank]) }
      COLLECTIONS = Overrides.new(OWN_FILE) { existing(%w[Jbuilder::CollectionRenderer]) }
      FORMATTERS = Overrides.new(OWN_FILE) { existing(%w[Jbuilder::KeyFormatter]) }
      SINGLETONS = Overrides.new(OWN_FILE) { [::JbuilderTemplate.singleton_class, ::JbuilderHandler.singleton_class] }

      class << self
        def all
          return [] unless Original.templates?

          changes, patches = @known
          patches = (@known = [Overrides.changes, find_all]).last unless changes == Overrides.changes
          handlers = ::JbuilderTemplate.template_lookup_options[:handlers]
          return patches if handlers in [:jbuilder] | [:jbuilder, :props]

          [*patches, Patch.new("partials have the handlers #{handlers}", %w[partial!])]
        end

        # The method that compiles views in place of the gem's own, or nil.
        def compiler = (SINGLETONS.to_a.find { |method| method.name == :call } if Original.templates?)

        # A method of a class that has one of the gem's names, when the gem itself is missing, or nil.
        def orphan
          return if Original.loaded? || !(defined?(::JbuilderTemplate) || defined?(::Jbuilder))

          Overrides.new(->(_) { false }) { existing(%w[JbuilderTemplate Jbuilder]) }.to_a.first
        end

        private

        def existing(names) = names.select { Object.const_defined?(_1) }.map { Object.const_get(_1) }

        def find_all
          (BUILDERS.to_a.map { |method| builder_patch(method) } +
            SINGLETONS.to_a.select { |method| method.name in :new | :call }.map { |method| patch(method, nil) } +
            own_methods(COLLECTIONS).map { |method| patch(method, %w[partial!]) } +
            FORMATTERS.to_a.map { |method| patch(method, %w[key_format!]) }).freeze
        end

        # What stands on Rails' own renderer takes effect natively.
        def own_methods(overrides) = overrides.to_a.reject { |method| ActionView::CollectionRenderer <= method.owner }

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

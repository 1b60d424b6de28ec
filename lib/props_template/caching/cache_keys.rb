# frozen_string_literal: true

require "active_support/cache"
require_relative "template_digest"

module Props
  # The store keys of one cached node or collection. All that they share is worked out once.
  class CacheKeys
    NAMESPACE = "props_rs/v#{Native::ENTRY_VERSION}".freeze

    def initialize(document, partial, skip_digest: false)
      @document = document
      @view = document.view("cache")
      name = skip_digest ? [] : [*digests(partial), *@view.try(:view_cache_dependencies)]
      name = @view.combined_fragment_cache_key(name) if @view.respond_to?(:combined_fragment_cache_key)
      @prefix = ActiveSupport::Cache.expand_cache_key(name, "#{NAMESPACE}/#{settings}")
    end

    # The store key for each of +keys+ that is not nil. Two equal records may differ in version, so the
    # Hash compares by identity.
    def expand(keys)
      @document.store_keys(@prefix, keys) { |key| "#{@prefix}/#{ActiveSupport::Cache.expand_cache_key(key)}" }
    end

    private

    # Whatever changes a node's bytes besides its key and its templates.
    def settings
      [
        Props.config.fragment_format, @document.key_format&.fingerprint,
        ("ignore_nil" if @document.ignores_nil?), ("undeferred" if @document.deferments_disabled?)
      ].compact.join("+")
    end

    def digests(partial)
      templates = [Internals.current_template(@view), partial&.template].compact
      templates.map { |template| "#{template.virtual_path}:#{TemplateDigest.of(template, @view.lookup_context)}" }
    end
  end
end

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
      name = skip_digest ? [] : [*digests(partial), *ask_view(:view_cache_dependencies)]
      name = ask_view(:combined_fragment_cache_key, name) || name
      @prefix = ActiveSupport::Cache.expand_cache_key(name, document.cache_namespace)
    end

    # The store key for each of +keys+ that is not nil. Two equal records may differ in version, so the
    # Hash compares by identity.
    def expand(keys)
      @document.store_keys(@prefix, keys) do |key|
        "#{@prefix}/#{ActiveSupport::Cache.expand_cache_key(versioned(key))}"
      end
    end

    private

    # Jbuilder gives an API controller's views these helpers, whether or not the controller has the methods.
    def ask_view(helper, *arguments)
      @view.try(helper, *arguments)
    rescue NoMethodError => e
      raise unless e.name == helper
    end

    # Rails leaves out the version of anything that has no `cache_key_with_version`.
    def versioned(key)
      return key.map { |part| versioned(part) } if key.instance_of?(Array) || key.instance_of?(Hash)

      version = key.try(:cache_version) unless key.respond_to?(:cache_key_with_version)
      version ? [key, version] : key
    end

    def digests(partial)
      templates = [Internals.current_template(@view), partial&.template].compact
      templates.map { |template| "#{template.virtual_path}:#{TemplateDigest.of(template, @view.lookup_context)}" }
    end
  end
end

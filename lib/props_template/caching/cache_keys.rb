# frozen_string_literal: true

require "active_support/cache"
require_relative "../analysis/template_digest"
require_relative "../native"
require_relative "../rails/action_view/internals"
require_relative "../stock/stock"

module Props
  # The store keys of one template in one style. What they all begin with is worked out once, where it cannot change.
  # docs/cache-entries.md specifies them.
  # @api private
  class CacheKeys
    NAMESPACE = "props_rs/v#{Native::ENTRY_VERSION}".freeze

    HELPERS = %i[combined_fragment_cache_key view_cache_dependencies].freeze
    NO_FORMERS = [].freeze

    # Takes what +expand+ gives and what a store found, and gives each key's entry. It does not use
    # `transform_values`, which on an identity Hash leaks memory in Ruby 3.1.
    def self.by_key(store_keys, found)
      hits = {}.compare_by_identity
      store_keys.each { |key, store_key| hits[key] = found[store_key] }
      hits
    end

    def initialize(document, namespace, partial, skip_digest)
      @document = document
      @view = document.view("cache")
      @namespace = namespace
      @templates = [Internals.current_template(@view), partial].compact
      @skip_digest = skip_digest
      @surroundings = surroundings
      @prefix = @is_steady = nil
    end

    # A FormerEntries::Release for each way in which earlier releases spelled these keys, the latest first.
    def formers = NO_FORMERS

    # Whether the entries are in the store of Rails' cached collections, and not in `Rails.cache`.
    def in_views_store? = false

    # Whether these are still the keys for what the document is writing.
    def fit?(skip_digest) = @skip_digest == skip_digest && @surroundings == surroundings

    def store_key(key) = spelled(prefix, key)

    # The store key for each of +keys+ that is not nil. Two equal records may differ in version, so the
    # Hash compares by identity.
    def expand(keys)
      start = prefix
      @document.store_keys(start, keys) { |key| in_ruby(start, key) }
    end

    # The same, for keys that the view has not given. One that needs Ruby is left out unless the block allows it.
    def guess(keys)
      start = @prefix || prefix
      @document.store_keys(start, keys) { |key| yield(key) ? in_ruby(start, key) : "" }.delete_if { _2.empty? }
    end

    private

    def surroundings
      [Internals.current_template(@view), Internals.lookup_state(@view.try(:lookup_context)), @document.key_format,
       @document.cache_style]
    end

    def prefix
      return @prefix if @is_steady

      @is_steady = steady? if @is_steady.nil?
      @prefix = build_prefix
    end

    def steady?
      return false if Internals.dynamic_cache_keys?(@view)

      [@view.controller, @view].all? { |it| Stock.skippable?(Stock.owner_of(it), *HELPERS) }
    end

    def build_prefix
      name = @skip_digest ? [] : [*digests, *ask_view(:view_cache_dependencies)]
      ActiveSupport::Cache.expand_cache_key(combined(name), @namespace)
    end

    def combined(name) = ask_view(:combined_fragment_cache_key, name) || name

    def spelled(start, key) = @document.store_key(start, key) || in_ruby(start, key)

    def in_ruby(start, key) = "#{start}/#{ActiveSupport::Cache.expand_cache_key(versioned(key))}"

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

    def digests
      @digests ||= digested_templates.map do |template|
        "#{template.virtual_path}:#{TemplateDigest.of(template, @view.lookup_context)}"
      end
    end

    def digested_templates = @templates
  end
end

# frozen_string_literal: true

require_relative "bad_argument"
require_relative "conflict"
require_relative "key_format"

# The gem's settings.
module Props
  # The settings behind `Props.config`.
  class Config
    FRAGMENT_FORMATS = %i[superglue_v1 superglue_v2].freeze
    COMPARE_VARIABLE = "PROPS_TEMPLATE_COMPARE"

    # The shape of `fragments!`: `:superglue_v2` or `:superglue_v1`.
    attr_reader :fragment_format

    # How keys are spelled: nil, `:camelize_lower`, `:underscore`, `:dasherize` or a callable.
    attr_reader :key_format

    # Whether the key format also applies to the keys of a Hash that is a value.
    attr_accessor :deep_format_keys

    # Whether the shortcuts are on: for records, associations, route helpers, translations and `cache!` in a loop.
    attr_accessor :shortcuts

    # The earlier name of `shortcuts`.
    alias fast_records shortcuts
    alias fast_records= shortcuts=

    # Whether a cache miss in a Jbuilder view also looks for the entry that an earlier release stored.
    attr_accessor :read_former_entries

    # Whether a view loads an association for a whole loop at once, and preloads only for the rows that need it.
    attr_reader :batch_loading

    # Whether the shortcuts and batch loading are on under a version of Rails that this release has not been tested on.
    attr_accessor :allow_untested_rails

    # Whether a mistake in a template raises. Otherwise it is logged once.
    attr_accessor :strict

    # The share of requests whose views are also rendered the plain way and compared: true, false, or from 0 to 1.
    attr_reader :compare

    # Whether each request logs where its view's time went.
    attr_reader :explain

    # The folder that `props_template:types` writes to, from the application's root.
    attr_accessor :types_path

    # Further OpenAPI documents for that task to write, by their paths from the application's root. `only:` limits one
    # to a namespace, and `merge:` names a hand-written part.
    #
    #   config.props_template.openapi_documents = { "public/v1.json" => { only: "api/v1", merge: "config/v1.yml" } }
    attr_reader :openapi_documents

    # Whether a development server writes the types again when a view or the code behind it has changed.
    attr_accessor :regenerate_types

    # Whether a test suite checks each document that it renders against its view's type.
    attr_accessor :check_types

    attr_reader :key_formatter # :nodoc:

    def initialize
      self.fragment_format = Conflict.stand_in_fragment_format || :superglue_v2
      self.key_format = nil
      self.deep_format_keys = false
      self.shortcuts = true
      self.read_former_entries = true
      @batch_loading = false
      self.allow_untested_rails = on?("PROPS_TEMPLATE_ALLOW_UNTESTED_RAILS")
      self.strict = false
      self.explain = false
      self.compare = share_in(ENV.fetch(COMPARE_VARIABLE, ""))
      self.types_path = "app/javascript/types/views"
      self.openapi_documents = {}
      self.regenerate_types = false
      self.check_types = on?("PROPS_TEMPLATE_CHECK_TYPES")
    end

    def openapi_documents=(documents)
      unless documents.is_a?(Hash) && documents.values.all? { |options| document_options?(options) }
        raise BadArgument, "openapi_documents must give only: and merge: for each path, not #{documents.inspect}"
      end

      @openapi_documents = documents.transform_keys(&:to_s).freeze
    end

    def fragment_format=(format)
      unless FRAGMENT_FORMATS.include?(format)
        raise BadArgument, "fragment_format must be :superglue_v1 or :superglue_v2, not #{format.inspect}"
      end

      @fragment_format = format
    end

    def key_format=(format)
      unless format.nil? || KeyFormat::NAMED.key?(format) || format.respond_to?(:call)
        names = KeyFormat::NAMED.keys.map(&:inspect).join(", ")
        raise BadArgument, "key_format must be nil, #{names} or a callable, not #{format.inspect}"
      end

      @key_formatter = format && KeyFormat.for([format])
      @key_format = format
    end

    def batch_loading=(wanted)
      require_relative "loading/loading" if wanted && !@batch_loading
      @batch_loading = wanted
    end

    def compare=(share)
      unless (share in true | false | nil) || (share.is_a?(Numeric) && share.between?(0, 1))
        raise BadArgument, "compare and #{COMPARE_VARIABLE} must be true, false or from 0 to 1, not #{share.inspect}"
      end

      load_with_views("tools/compare/compare_patch") if share
      @compare = share
    end

    def explain=(wanted)
      load_with_views("tools/explain/explain_patch") if wanted
      @explain = wanted
    end

    private

    # A blank `only:` would publish every route.
    def document_options?(options)
      options.is_a?(Hash) && (options.keys - %i[only merge]).empty? && !options.values.intersect?([nil, "", []])
    end

    def on?(variable) = %w[true 1].include?(ENV.fetch(variable, nil))

    # What the environment variable asks for. Other text is given back, so that `compare=` can name it in its error.
    def share_in(text)
      return text == "true" if text in "" | "false" | "true"

      Float(text, exception: false) || text
    end

    # What is never turned on is never loaded, and so costs nothing.
    def load_with_views(feature) = ActiveSupport.on_load(:action_view) { require_relative feature }
  end

  @config = Config.new

  class << self
    # The settings. In Rails they are also `config.props_template`.
    attr_reader :config
  end
end

# frozen_string_literal: true

module Props
  # The methods that the shortcuts were written against, by their owners in Rails 6.1 to 8.1.
  #
  # A file of Rails does not make a method one of these: macros and aliases make new methods there. When a later Rails
  # moves a method, the shortcuts that need it are off until it is listed.
  # @api private
  module OriginalMethods # rubocop:disable Metrics/ModuleLength
    TYPE_CASTS = %i[
      apply_scale apply_seconds_precision cast cast_value convert_float_to_big_decimal convert_time_to_time_zone
      deserialize fast_string_to_date fast_string_to_time new_date new_time serialize
    ].freeze

    STORE_KEYS = %i[expand_and_namespace_key expanded_key merged_options namespace_key normalize_key].freeze

    # A name that ends in a dot is a singleton class. One that ends in two colons stands for every module inside it.
    IN_RUBY = {
      "BigDecimal" => %i[as_json],
      "Date" => %i[as_json to_s xmlschema],
      "DateAndTime::Zones" => %i[in_time_zone],
      "Hash" => %i[to_query],
      "JSON." => %i[parse],
      "Numeric" => %i[blank?],
      "Object" => %i[blank? present? to_param to_query],
      "String" => %i[blank?],
      "Time" => %i[as_json formatted_offset iso8601 to_s xmlschema],

      "I18n::Backend::Base" => %i[interpolate pluralize resolve resolve_entry translate],
      "I18n::Backend::Fallbacks" => %i[resolve resolve_entry translate],
      "I18n::Backend::Simple::Implementation" => %i[lookup translations],
      "I18n::Base" => %i[t translate translate_key],

      "ActiveSupport::BigDecimalWithDefaultFormat" => %i[to_s],
      "ActiveSupport::Cache." => %i[expand_cache_key retrieve_cache_key],
      "ActiveSupport::Cache::" => STORE_KEYS,
      "ActiveSupport::DeprecatedNumericWithFormat" => %i[to_s],
      "ActiveSupport::JSON." => %i[decode],
      "ActiveSupport::JSON::Encoding::JSONGemEncoder" => %i[jsonify stringify],
      "ActiveSupport::NumericWithFormat" => %i[to_s],
      "ActiveSupport::TimeWithZone" =>
        %i[as_json formatted_offset iso8601 strftime to_f to_i to_s utc utc? utc_offset xmlschema],

      "ActiveModel::Attribute" => %i[value],
      "ActiveModel::Attribute::FromDatabase" => %i[type_cast],
      "ActiveModel::Conversion" => %i[to_model],
      "ActiveModel::LazyAttributeSet" => %i[fetch_value],
      "ActiveModel::Naming" => %i[model_name],
      "ActiveModel::Type::" => TYPE_CASTS,

      "ActiveRecord::Associations" => %i[association],
      "ActiveRecord::Associations::Association" => %i[find_target? loaded? stale_target? target],
      "ActiveRecord::Associations::CollectionAssociation" => %i[empty? load_target reader size],
      "ActiveRecord::Associations::CollectionProxy" => %i[empty? load_target records size],
      "ActiveRecord::AttributeMethods" => %i[[] has_attribute?],
      "ActiveRecord::AttributeMethods::BeforeTypeCast" => %i[attribute_before_type_cast],
      "ActiveRecord::AttributeMethods::CompositePrimaryKey" => %i[id],
      "ActiveRecord::AttributeMethods::PrimaryKey" => %i[id],
      "ActiveRecord::AttributeMethods::Query" => %i[_query_attribute attribute? query_attribute query_cast_attribute],
      "ActiveRecord::AttributeMethods::Read" => %i[_read_attribute read_attribute],
      "ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter" => TYPE_CASTS,
      "ActiveRecord::Base" => %i[cache_timestamp_format cache_versioning model_name],
      "ActiveRecord::ConnectionAdapters::" => TYPE_CASTS,
      "ActiveRecord::ConnectionHandling" => %i[connection with_connection],
      "ActiveRecord::Core::ClassMethods" => %i[relation],
      "ActiveRecord::Delegation" => %i[each length],
      "ActiveRecord::Enum::EnumType" => TYPE_CASTS,
      "ActiveRecord::Integration" => %i[cache_key cache_key_with_version cache_version to_param],
      "ActiveRecord::Locking::LockingType" => TYPE_CASTS,
      "ActiveRecord::Persistence" => %i[new_record? persisted?],
      "ActiveRecord::Persistence::ClassMethods" => %i[instantiate],
      "ActiveRecord::Querying" => %i[_load_from_sql find_by_sql],
      "ActiveRecord::Relation" => %i[any? blank? to_a to_ary],
      "ActiveRecord::Result::IndexedRow" => %i[fetch],
      "ActiveRecord::Scoping::Default::ClassMethods" => %i[unscoped],
      "ActiveRecord::Scoping::Named::ClassMethods" => %i[default_scoped scope_for_association],
      "ActiveRecord::Type::" => TYPE_CASTS,

      "AbstractController::Caching" => %i[view_cache_dependencies],
      "AbstractController::Caching::Fragments" => %i[combined_fragment_cache_key instrument_fragment_cache],
      "ActionController::Caching" => %i[instrument_name],
      "ActionController::UrlFor" => %i[url_options],
      "ActionDispatch::Http::URL." => %i[add_params full_url_for path_for url_for],
      "ActionDispatch::Journey::Format::Parameter" => %i[escape],
      "ActionDispatch::Journey::Formatter" => %i[generate],
      "ActionDispatch::Journey::Route" => %i[format],
      "ActionDispatch::Journey::Router::Utils." => %i[escape_path escape_segment],
      "ActionDispatch::Routing::PolymorphicRoutes" => %i[polymorphic_path polymorphic_url],
      "ActionDispatch::Routing::PolymorphicRoutes::HelperMethodBuilder" =>
        %i[handle_list handle_model handle_model_call],
      "ActionDispatch::Routing::RouteSet" => %i[find_script_name generate url_for],
      "ActionDispatch::Routing::RouteSet::Generator" => %i[generate initialize],
      "ActionDispatch::Routing::RouteSet::NamedRouteCollection::" => %i[call handle_positional_args],
      "ActionDispatch::Routing::UrlFor" => %i[url_for url_options],

      "ActionView::Helpers::RenderingHelper" => %i[render],
      "ActionView::Helpers::TranslationHelper" => %i[scope_key_by_partial t translate],
      "ActionView::LookupContext::ViewPaths" => %i[find find_all],
      "ActionView::PathSet" => %i[find find_all],
      "ActionView::Resolver" => %i[find_all],
      "ActionView::RoutingUrlFor" => %i[url_for url_options],

      "Props::KeyHooks" => %i[format_key key_format],

      # A type that wraps another has a superclass with no name.
      "" => TYPE_CASTS
    }.freeze

    IN_C = {
      "Array" => %i[map],
      "BigDecimal" => %i[to_f to_i to_s],
      "Date" => %i[iso8601 to_s],
      "Enumerable" => %i[any? each_with_index map],
      "Integer" => %i[to_s],
      "Time" => %i[iso8601 strftime to_f to_i to_s utc xmlschema]
    }.freeze

    # The aliases that the libraries make themselves, with the name of each one's original.
    ALIASES = {
      attribute?: :query_attribute, iso8601: :xmlschema, resolve_entry: :resolve, t: :translate, to_a: :to_ary,
      to_s: :to_formatted_s
    }.freeze

    # Any other method must be public.
    MAY_BE_PRIVATE = (TYPE_CASTS + STORE_KEYS + %i[
      add_params attribute? attribute_before_type_cast find_target? generate initialize instrument_name interpolate
      jsonify lookup pluralize query_cast_attribute relation resolve resolve_entry retrieve_cache_key
      scope_key_by_partial stringify translate_key translations
    ]).freeze
  end
end

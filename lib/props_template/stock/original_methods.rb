# frozen_string_literal: true

module Props
  # The methods that the gem was written against, by their owners in Rails 6.1 to 8.1 and on its main branch.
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

    # What lies between `select_all` and the driver, in one version of Rails or another.
    SELECTING = %i[
      cast_result exec_cache exec_no_cache exec_query execute_and_clear execute_intent internal_exec_query
      internal_execute perform_query preprocess_query raw_execute select select_prepared transform_query
    ].freeze

    # A name that ends in a dot is a singleton class. A star stands for any text.
    IN_RUBY = {
      "Array" => %i[as_json],
      "BigDecimal" => %i[as_json],
      "Date" => %i[as_json to_s xmlschema],
      "DateAndTime::Zones" => %i[in_time_zone],
      "FalseClass" => %i[as_json],
      "Float" => %i[as_json],
      "Hash" => %i[as_json to_query],
      "JSON." => %i[generate parse],
      "NilClass" => %i[as_json],
      "Numeric" => %i[as_json blank?],
      "Object" => %i[blank? presence present? to_param to_query],
      "String" => %i[as_json blank?],
      "Symbol" => %i[as_json],
      "Time" => %i[as_json formatted_offset iso8601 to_s xmlschema],
      "TrueClass" => %i[as_json],

      "I18n::Backend::Base" => %i[interpolate pluralize resolve resolve_entry translate],
      "I18n::Backend::Fallbacks" => %i[resolve resolve_entry translate],
      "I18n::Backend::Simple::Implementation" => %i[lookup translations],
      "I18n::Base" => %i[t translate translate_key],

      "ActiveSupport::BigDecimalWithDefaultFormat" => %i[to_s],
      "ActiveSupport::Cache." => %i[expand_cache_key retrieve_cache_key],
      "ActiveSupport::Cache::*" => STORE_KEYS,
      "ActiveSupport::Cache::RedisCacheStore" => %i[read_multi],
      "ActiveSupport::Cache::Store" => %i[read read_multi],
      "ActiveSupport::DeprecatedNumericWithFormat" => %i[to_s],
      "ActiveSupport::JSON." => %i[decode encode],
      "ActiveSupport::JSON::Encoding::JSONGemCoderEncoder" => %i[encode],
      "ActiveSupport::JSON::Encoding::JSONGemEncoder" => %i[encode jsonify stringify],
      "ActiveSupport::NumericWithFormat" => %i[to_s],
      "ActiveSupport::TimeWithZone" =>
        %i[as_json formatted_offset iso8601 strftime to_f to_i to_s utc utc? utc_offset xmlschema],
      "ActiveSupport::ToJsonWithActiveSupportEncoder" => %i[to_json],

      "ActiveModel::Access" => %i[slice],
      "ActiveModel::Attribute" => %i[value],
      "ActiveModel::Attribute::FromDatabase" => %i[type_cast],
      "ActiveModel::AttributeMethods" => %i[respond_to?],
      "ActiveModel::Conversion" => %i[to_model to_partial_path],
      "ActiveModel::Dirty" => %i[changed?],
      "ActiveModel::LazyAttributeSet" => %i[fetch_value],
      "ActiveModel::Naming" => %i[model_name],
      "ActiveModel::Serialization" => %i[read_attribute_for_serialization serializable_hash],
      "ActiveModel::Serializers::JSON" => %i[as_json],
      "ActiveModel::Type::*" => TYPE_CASTS,
      "ActiveModel::Validations" => %i[invalid? valid?],

      "ActiveRecord::Aggregations" => %i[reload],
      "ActiveRecord::AssociationRelation" => %i[exec_queries],
      "ActiveRecord::Associations" => %i[association reload],
      "ActiveRecord::Associations::Association" =>
        %i[association_scope find_target find_target? loaded? scope stale_target? target target_scope],
      "ActiveRecord::Associations::CollectionAssociation" => %i[empty? load_target reader scope size],
      "ActiveRecord::Associations::CollectionProxy" => %i[empty? load_target records size],
      "ActiveRecord::Associations::HasManyAssociation" => %i[count_records],
      "ActiveRecord::Associations::HasManyThroughAssociation" => %i[find_target],
      "ActiveRecord::Associations::SingularAssociation" => %i[find_target],
      "ActiveRecord::Associations::ThroughAssociation" => %i[target_scope],
      "ActiveRecord::AttributeMethods" => %i[[] attributes has_attribute? respond_to?],
      "ActiveRecord::AttributeMethods::BeforeTypeCast" => %i[attribute_before_type_cast],
      "ActiveRecord::AttributeMethods::CompositePrimaryKey" => %i[id],
      "ActiveRecord::AttributeMethods::Dirty" => %i[reload],
      "ActiveRecord::AttributeMethods::PrimaryKey" => %i[id],
      "ActiveRecord::AttributeMethods::Query" => %i[_query_attribute attribute? query_attribute query_cast_attribute],
      "ActiveRecord::AttributeMethods::Read" => %i[_read_attribute read_attribute],
      "ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter" => TYPE_CASTS,
      "ActiveRecord::AutosaveAssociation" => %i[reload],
      "ActiveRecord::Base" => %i[cache_timestamp_format cache_versioning model_name],
      "ActiveRecord::Calculations" => %i[calculate count ids pluck],
      "ActiveRecord::ConnectionAdapters::*" => TYPE_CASTS + SELECTING,
      "ActiveRecord::ConnectionHandling" => %i[connection with_connection],
      "ActiveRecord::Core" => %i[== blank? frozen? inspect present? readonly? slice],
      "ActiveRecord::Core::ClassMethods" => %i[find find_by find_by! relation],
      "ActiveRecord::Delegation" => %i[each length],
      "ActiveRecord::Enum::EnumType" => TYPE_CASTS,
      "ActiveRecord::FinderMethods" => %i[exists?],
      "ActiveRecord::Inheritance::ClassMethods" => %i[new],
      "ActiveRecord::Integration" => %i[cache_key cache_key_with_version cache_version to_param],
      "ActiveRecord::Locking::LockingType" => TYPE_CASTS,
      "ActiveRecord::Persistence" => %i[destroyed? new_record? persisted? reload],
      "ActiveRecord::Persistence::ClassMethods" => %i[build create! instantiate],
      "ActiveRecord::QueryMethods" => %i[arel build_arel],
      "ActiveRecord::Querying" => %i[
        _load_from_sql and distinct eager_load excluding exists? find find_by find_by_sql find_sole_by first! ids
        in_order_of includes joins last! left_joins left_outer_joins limit maximum merge minimum none offset or order
        pluck preload readonly references reorder rewhere select sole strict_loading take! unscope where
      ],
      "ActiveRecord::Relation" => %i[any? blank? exec_queries load preload_associations records to_a to_ary],
      "ActiveRecord::Result::IndexedRow" => %i[fetch],
      "ActiveRecord::Scoping::Default::ClassMethods" => %i[unscoped],
      "ActiveRecord::Scoping::Named::ClassMethods" => %i[all default_scoped scope_for_association],
      "ActiveRecord::Serialization" => %i[serializable_hash],
      "ActiveRecord::SignedId" => %i[signed_id],
      "ActiveRecord::Type::*" => TYPE_CASTS,
      "ActiveRecord::Validations" => %i[valid?],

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
      "ActionDispatch::Routing::RouteSet::NamedRouteCollection::*" => %i[call handle_positional_args],
      "ActionDispatch::Routing::UrlFor" => %i[url_for url_options],

      "ActionView::FileSystemResolver" => %i[find find_all],
      "ActionView::Helpers::CacheHelper" => %i[cache_fragment_name],
      "ActionView::Helpers::RenderingHelper" => %i[render],
      "ActionView::Helpers::TranslationHelper" => %i[l scope_key_by_partial t translate],
      "ActionView::LookupContext::ViewPaths" => %i[find find! find_all],
      "ActionView::PathSet" => %i[find find! find_all],
      "ActionView::Resolver" => %i[find find_all],
      "ActionView::RoutingUrlFor" => %i[url_for url_options],
      "ActionView::Template" => %i[render],

      "Props::KeyHooks" => %i[format_key key_format],

      # What `helper_method` makes in each controller.
      "*::HelperMethods" => %i[combined_fragment_cache_key view_cache_dependencies],

      # A type that wraps another has a superclass with no name.
      "" => TYPE_CASTS
    }.freeze

    IN_C = {
      "ActiveModel::Serialization" => %i[read_attribute_for_serialization],
      "Array" => %i[map],
      "BasicObject" => %i[! != ==],
      "BigDecimal" => %i[to_f to_i to_s],
      "Class" => %i[new],
      "Date" => %i[iso8601 to_s],
      "Enumerable" => %i[any? count each_with_index map],
      "Integer" => %i[to_s],
      "Kernel" => %i[instance_of? is_a? itself kind_of? nil? respond_to? to_s],
      "Time" => %i[iso8601 strftime to_f to_i to_s utc xmlschema],

      # Rails' main branch copies it to each model that has no column for inheritance.
      "*." => %i[new]
    }.freeze

    # The aliases that the libraries make themselves, with the name of each one's original.
    ALIASES = {
      attribute?: :query_attribute, iso8601: :xmlschema, l: :localize, read_attribute_for_serialization: :send,
      resolve_entry: :resolve, serialize: :deserialize, t: :translate, to_a: :to_ary, to_s: :to_formatted_s
    }.freeze

    # These call `super` only for a caller that no document stands in for: `to_json` does so for `JSON.generate`.
    SUPER_NEVER_REACHED = %i[to_json].freeze

    # Any other method must be public.
    MAY_BE_PRIVATE = (TYPE_CASTS + STORE_KEYS + SELECTING + %i[
      add_params association_scope attribute? attribute_before_type_cast build_arel count_records exec_queries
      find_target find_target? generate initialize instrument_name interpolate jsonify lookup pluralize
      query_cast_attribute relation resolve resolve_entry retrieve_cache_key scope_key_by_partial stringify target_scope
      translate_key translations
    ]).freeze
  end
end

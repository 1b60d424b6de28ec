# frozen_string_literal: true

module Props
  # The require paths of earlier releases that no longer have a file. `require` accepts a path that Ruby has noted as
  # loaded, and what each one defined is still there under its name.
  # @api private
  module FormerPaths
    ALL = %w[
      builders/base builders/base_with_extensions builders/call_forms builders/dsl builders/helper builders/mistakes
      builders/option_check builders/options builders/partial_calls builders/props_arguments builders/props_builder
      builders/template caching/cache_option caching/cached_elements caching/partial_files caching/template_digest
      caching/template_family caching/template_references comparing/compare_patch comparing/comparison
      comparing/difference comparing/summary comparing/view_state compiling/attribute_calls compiling/error_spot
      compiling/handler compiling/inserted compiling/jbuilder_handler compiling/props_handler compiling/source_check
      compiling/syntax_tree compiling/template_source compiling/unclosed_block compiling/view_source digging/member_id
      digging/member_lookup digging/relation_members digging/relation_shape digging/searcher document dsl
      explaining/advice explaining/explain_patch explaining/explanation explaining/line_clock jbuilder/builder
      jbuilder/caching jbuilder/call_forms jbuilder/jbuilder_arguments jbuilder/merging_document jbuilder/partial_calls
      jbuilder/partial_collection keys/key_format keys/key_formatting keys/key_hooks keys/object_keys
      loading/batch_loading loading/batches loading/coming_keys loading/iteration loading/postponed_preload
      loading/postponed_preloads loading/read_ahead loading/record_group loading/row_group nodes/call_forms
      nodes/collection nodes/deferment nodes/lambda nodes/node nodes/partial nodes/partial_collection nodes/partialer
      overrides rails/active_record/association_clauses rails/active_record/association_key
      rails/active_record/association_query rails/active_record/association_question
      rails/active_record/association_rows rails/active_record/declared_preloads rails/active_record/loaded_records
      rails/active_record/loading_hooks rails/active_record/model_checks rails/active_record/query_context
      rails/active_record/reached_associations rails/active_record/scope_code rails/api_views rails/association_storage
      rails/attribute_storage rails/cache_store rails/column_types rails/compiled_template rails/connection_state
      rails/dependency_tracker rails/harmless_sql rails/internals rails/jbuilder_railtie rails/layout_patch
      rails/partial_patch rails/railtie rails/relation_shape rails/renderer_hooks rails/request_state rails/routing
      rails/spooled_body rails/statements rails/streamed_body rails/streamed_response rails/streaming_patch
      rails/template_patch records/column_kind records/records records/stock shortcuts/checks shortcuts/entries_ahead
      shortcuts/read_ahead shortcuts/stock status/shortcut_survey status/status stock/method_changes stock/method_facts
      streaming_patch template values view_kind writing/base_document writing/document writing/host
      writing/props_document writing/values writing/view_document
    ].freeze

    TYPES = %w[
      annotation attribute_lists calls census check check_report classes collection_methods columns content database
      definition dialect encoder extraction flow helper_methods jbuilder_dialect jbuilder_partials json_schema
      lazy_props literals lookup methods names output props_collections props_dialect props_nodes props_options rbs
      record_methods relation_methods runs scalar_methods scene shape source state style styling type_script validation
      value variables walker
    ].map { |name| "tools/types/#{name}" }.freeze

    $LOADED_FEATURES.concat((ALL + TYPES).map { |path| "props_template/#{path}.rb" })
  end
end

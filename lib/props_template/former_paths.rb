# frozen_string_literal: true

module Props
  # The require paths of earlier releases that no longer have a file. `require` accepts a path that Ruby has noted as
  # loaded, and what each one defined is still there under its name.
  #
  # @api private
  module FormerPaths
    ALL = %w[
      builders/call_forms builders/mistakes builders/template caching/cached_elements caching/partial_files
      caching/template_digest caching/template_family caching/template_references compiling/attribute_calls
      compiling/error_spot compiling/handler compiling/inserted compiling/source_check compiling/syntax_tree
      compiling/template_source compiling/unclosed_block compiling/view_source digging/relation_shape document dsl
      jbuilder/caching jbuilder/call_forms jbuilder/document jbuilder/handler jbuilder/partial_calls
      jbuilder/partial_collection jbuilder/template keys/key_format keys/key_formatting nodes/call_forms
      nodes/partial_collection nodes/partialer overrides rails/association_storage rails/attribute_storage
      rails/cache_store rails/column_types rails/compiled_template rails/connection_state rails/internals
      rails/relation_shape rails/renderer_hooks rails/request_state rails/routing rails/statements records/column_kind
      records/records records/stock shortcuts/checks shortcuts/entries_ahead shortcuts/read_ahead shortcuts/stock
      streaming_patch template values view_kind writing/base_document writing/document writing/host writing/values
    ].freeze

    $LOADED_FEATURES.concat(ALL.map { |path| "props_template/#{path}.rb" })
  end
end

# frozen_string_literal: true

require_relative "../analysis/view_kind"
require_relative "../caching/jbuilder_entries"
require_relative "../document/base_document"
require_relative "../document/field_choice"
require_relative "../props/view_document"
require_relative "arguments"
require_relative "defaults"
require_relative "encoder"
require_relative "original"
require_relative "partial_forms"
require_relative "usage"

module Props
  module Jbuilder
    # A document with Jbuilder's meaning.
    # @api private
    class Document < BaseDocument
      include Arguments
      include JbuilderEntries
      include PartialForms

      def initialize(builder, view)
        super
        @cached_root = nil
        @spelling = Encoder.spelling
        start_merging(@spelling.habits)
        start_key_format(Defaults.key_format)
        ignore_nil(Defaults.ignore_nil)
        format_keys_deeply(Defaults.deep_format_keys)
        FieldChoice.of(view)&.claim(self) { |template| Usage.of(template, view).may_skip? }
      end

      def writes_in_place?(template) = ViewKind.jbuilder?(template) || Original.handler?(template.handler)

      # A props partial is a document of its own. Nothing would report its deferred nodes, so it has none.
      def render_foreign(template, locals)
        return super unless ViewKind.props?(template)

        output = ViewDocument.start(@view) do |json|
          json.disable_deferments!
          template.render(@view, locals)
        end
        embed_output(output, template.short_identifier)
      end

      # Tabs and returns in merged JSON would be read as the writer's own marks.
      def embed(raw)
        merge_json(raw.to_s.delete("\t\r\n"))
        nil
      end

      private

      def simplify(value) = @spelling.simplify(value)

      def hash_key(key) = @spelling.hash_key(key)

      # A block that writes an array takes the place of anything that is empty.
      def before_array(value) = value.respond_to?(:empty?) && value.empty? ? [] : value

      def merge_error(key, is_null)
        return Original.error(:NullError, "Failed to add #{key} property to null object") if is_null

        place = key.empty? ? "what #{traveled_path.presence || "the root"} holds" : "the earlier value of #{key}"
        Original.error(:MergeError, "Can't merge this content into #{place}. An object merges only with an object, " \
                                    "and an array with an array.")
      end
    end
  end
end

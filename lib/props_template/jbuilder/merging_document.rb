# frozen_string_literal: true

require_relative "../caching/jbuilder_entries"
require_relative "jbuilder_arguments"
require_relative "defaults"
require_relative "partial_forms"

module Props
  module Jbuilder
    # A document with Jbuilder's meaning. The modules replace those of a props document.
    class Document < Props::Document
      include Caching
      include Arguments
      include PartialForms

      # Before Rails 7.1, `to_json` gives every `as_json` a Hash of options.
      AS_JSON_TAKES_OPTIONS = ActiveSupport.version < Gem::Version.new("7.1")

      def initialize(builder, view)
        super(nil, view)
        @builder = builder
        start_merging
        start_key_format(Defaults.key_format)
        ignore_nil(Defaults.ignore_nil)
        format_keys_deeply(Defaults.deep_format_keys)
      end

      def writes_in_place?(template) = template.handler == Handler || Original.handler?(template.handler)

      # A props partial is a document of its own. Nothing would report its deferred nodes, so it has none.
      def render_foreign(template, locals)
        return super unless Props::Handler.handles?(template)

        output = Props::Handler.with_document(@view) do |json|
          json.disable_deferments!
          template.render(@view, locals)
        end
        embed_output(output, template.short_identifier)
      end

      # Tabs and returns in merged JSON would be read as the writer's own marks.
      def embed(raw) = merge_json(raw.to_s.delete("\t\r\n")).then { nil }

      private

      def simplify(value) = AS_JSON_TAKES_OPTIONS ? Values.simplify(value, {}) : super

      def merge_error(key, is_null)
        return Original.error(:NullError, "Failed to add #{key} property to null object") if is_null

        place = key.empty? ? "what #{traveled_path.presence || "the root"} holds" : "the earlier value of #{key}"
        Original.error(:MergeError, "Can't merge this content into #{place}. An object merges only with an object, " \
                                    "and an array with an array.")
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../model/value"
require_relative "scalar_methods"

module Props
  module Types
    # What the objects of Rails and of its common gems give. To teach the types a method, add it here.
    #
    # Each table has the names of methods under their Value. A Symbol in a Value names the table of that object.
    # @api private
    module Known
      TEXT = Value::STRING
      WHOLE = Value::INTEGER
      TRUTH = Value::BOOLEAN
      TEXTS = Value.list(TEXT)
      TEXT_OR_NIL = Value.optional(TEXT)
      WHOLE_OR_NIL = Value.optional(WHOLE)
      KINDS_OF_FILE = "audio? image? previewable? representable? text? variable? video?"

      METHODS = {
        # `record.errors`, and one of them
        errors: {
          TEXTS => "[] full_messages full_messages_for messages_for to_a", WHOLE => "count size",
          Value.dict({}, TEXTS) => "as_json messages to_hash", Value.list([:symbol]) => "attribute_names",
          TRUTH => "added? any? empty? has_key? include? key? none? of_kind?", Value.list([:error]) => "objects where",
          Value.optional([:error]) => "first"
        },
        error: { TEXT => "full_message message", [:symbol] => "attribute" },

        # `has_one_attached`, which may have no file, and one of `has_many_attached`
        attachment: {
          TEXT_OR_NIL => "checksum content_type filename key signed_id url", WHOLE_OR_NIL => "byte_size",
          Value.optional([:time]) => "created_at", Value.optional(TRUTH) => KINDS_OF_FILE, TRUTH => "attached?"
        },
        attached: {
          TEXT => "filename key signed_id url", TEXT_OR_NIL => "checksum content_type", WHOLE => "byte_size",
          [:time] => "created_at", TRUTH => KINDS_OF_FILE
        },

        # `has_rich_text`
        rich_text: { TEXT => "to_plain_text", TEXT_OR_NIL => "to_trix_html", TRUTH => "body? empty?" },

        # The first of what `pagy(relation)` gives
        pagy: {
          WHOLE => "count from in items last limit offset page pages to", WHOLE_OR_NIL => "next prev previous"
        },

        request: {
          TEXT => "base_url fullpath host host_with_port method original_url path protocol request_method url",
          TEXT_OR_NIL => "referer referrer remote_ip request_id user_agent", WHOLE => "port"
        },
        model_name: { TEXT => "collection element human name param_key plural route_key singular" },
        zone: { [:time] => "at local now", [:date] => "today tomorrow yesterday", TEXT => "name",
                Value.optional([:time]) => "parse" }
      }.transform_values { |groups| Value.table(groups) }.freeze

      # The methods of classes and modules, by their names.
      CLASS_METHODS = {
        "Time" => { [:time] => "at current now parse utc", [:zone] => "zone" },
        "DateTime" => { ScalarMethods::DATE_TIME => "current now" },
        "Date" => { [:date] => "current new parse today tomorrow yesterday" },
        "SecureRandom" => { [:uuid] => "uuid", TEXT => "alphanumeric base58 base64 hex urlsafe_base64" },
        "I18n" => { [:symbol] => "default_locale locale", Value.list([:symbol]) => "available_locales" },
        "Rails" => { [:cache] => "cache", TEXT => "env" },
        "CGI" => { TEXT => "escape escapeHTML unescape unescapeHTML" },
        "ERB::Util" => { TEXT => "html_escape url_encode" },
        "File" => { TEXT => "basename dirname extname join" }
      }.transform_values { |groups| Value.table(groups) }.freeze

      # What Kernel gives any object to call.
      KERNEL = Value.table(
        TEXT => "String format sprintf", TRUTH => "block_given?", WHOLE => "Integer", Value::FLOAT => "Float",
        [:decimal] => "BigDecimal"
      )

      # What every model's class has.
      MODEL = Value.table(TEXT => "human_attribute_name name table_name", [:model_name] => "model_name",
                          TEXTS => "attribute_names column_names")

      # What a gem adds to a relation, by a constant of that gem. :same is a relation of the same records.
      RELATIONS = {
        "Kaminari" => {
          same: "max_paginates_per padding page per without_count",
          WHOLE => "current_page current_per_page total_count total_pages", WHOLE_OR_NIL => "next_page prev_page",
          TRUTH => "first_page? last_page? out_of_range?"
        },
        "WillPaginate" => {
          same: "page paginate", WHOLE => "total_entries total_pages", WHOLE_OR_NIL => "next_page previous_page"
        },
        "ActiveStorage" => { TRUTH => "attached?" },
        "CanCan" => { same: "accessible_by" },
        "FriendlyId" => { same: "friendly" },
        "Ransack" => { same: "ransack result" }
      }.transform_values { |groups| Value.table(groups) }.freeze

      # What a controller or a view has from Rails or a gem.
      CONTROLLER = Value.table(
        [:request] => "request", TEXT => "action_name controller_name controller_path", TRUTH => "can? cannot?"
      )

      # The kind of object that a method gives if Rails has made it in one of these files.
      MACROS = {
        "active_record/store.rb" => :store_accessor, "active_record/aggregations.rb" => :composed_of,
        "active_storage/attached/model.rb" => :attachment, "action_text/attribute.rb" => :rich_text
      }.freeze

      # The entry of RELATIONS for +name+, among the gems that are loaded.
      def self.of_relation(name)
        RELATIONS.filter_map { |gem, methods| methods[name] if Object.const_defined?(gem) }.first
      end
    end
  end
end

# frozen_string_literal: true

require "action_controller"
require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../../rails/action_dispatch/routing"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "known"

module Props
  module Types
    # What the helpers of a view give: those of Rails, of its common gems, and of the application.
    # @api private
    class HelperMethods
      TEXT = %w[
        active_template_virtual_path asset_path asset_url content_tag distance_of_time_in_words dom_class dom_id
        form_authenticity_token format image_path image_url link_to pluralize polymorphic_path polymorphic_url
        simple_format sprintf time_ago_in_words url_for
      ].freeze

      # These give nil for nil.
      TEXT_OR_NIL = /\A(number_(to|with)_\w+|sanitize|strip_tags|truncate)\z/

      def initialize(calls, files)
        @calls = calls
        @files = files
        @own = {}
      end

      # One of Rails' helpers, or nil. +scope+ is what a translation's key that starts with a dot is under.
      def stock(name, arguments, scope = nil)
        return if own?(name)
        return of_i18n(name, arguments, scope) if name in "t" | "translate" | "l" | "localize"
        return Value::STRING if TEXT.include?(name) || route?(name)
        return Value.union(Value::STRING, nil_in(arguments.first)) if name.match?(TEXT_OR_NIL)

        Known::CONTROLLER[name]
      end

      # Whether some controller has such a helper that is not Rails' own. A partial may be rendered by any controller.
      def own?(name)
        @helpers ||= Controllers.all.filter_map { |controller| Controllers.helpers(controller) }.uniq
        @own.fetch(name) { @own[name] = !@helpers.all? { |helpers| Reflection.stock?(helpers, name) } }
      end

      # Such a helper of +controller+. One that `helper_method` has made hands the call to the controller.
      def own(controller, name, arguments)
        method = Controllers.helpers(controller)&.then { |all| Reflection.find(all, name) } or return Value::UNKNOWN
        is_handed_on = Controllers.helper_method?(controller, name) && !@files.entry(method)
        return @calls.call([Value::Instance.new(controller, nil)], name, arguments) if is_handed_on

        value = @calls.code.call(Value::View.new(controller), method, arguments) || of_gem(method, arguments)
        value.presence || Value::UNKNOWN
      end

      # A call that one helper makes.
      def in_helper(controller, name, arguments)
        return own(controller, name, arguments) if own?(name)

        stock(name, arguments) || (Known::KERNEL[name] unless arguments.last&.any?(Value::Dict))
      end

      # A method that a controller has from Rails or from a gem, or nil.
      def of_controller(method, arguments)
        name = method.name.name
        return of_i18n(name, arguments) if name in "t" | "translate" | "l" | "localize"
        return Value::STRING if route?(name) || name == "url_for"

        Known::CONTROLLER[name] || of_gem(method, arguments)
      end

      def of_i18n(name, arguments, scope = nil)
        case name
        when "t", "translate" then translation(arguments, scope)
        when "l", "localize" then localized(arguments)
        else Known::CLASS_METHODS.dig("I18n", name)
        end
      end

      private

      def of_gem(method, arguments)
        case [method.owner.name, method.name.name]
        in ["Devise::Controllers::Helpers", /_signed_in\?\z/] then Value::BOOLEAN
        in ["Devise::Controllers::Helpers", /\Acurrent_/ => name] then devise_user(name.delete_prefix("current_"))
        in [/\APagy::/, "pagy"] then pagy(arguments)
        in [/\APundit/, "policy_scope"] then @calls.call(policy_subject(arguments), "all")
        in [/\APundit/, "authorize"] then policy_subject(arguments)
        else nil
        end
      end

      # Those before it in an Array name the policy's namespace.
      def policy_subject((subject))
        Value.map(Value.argument(subject || Value::UNKNOWN)) do |option|
          (option in Value::List[_, :array, _]) ? option.elements&.last || Value::UNKNOWN : [option]
        end
      end

      def devise_user(scope)
        mapping = ::Devise.mappings[scope.to_sym] or return
        Value.optional(@calls.signatures.instance_of(mapping.to) || Value::UNKNOWN)
      end

      # Only a page by offset has all of its numbers.
      def pagy(arguments)
        collection, = arguments.first == Value.literal(:offset) ? arguments.drop(1) : arguments
        return if collection.nil? || Value.names?(collection)

        Value.tuple([[:pagy], @calls.call(collection, "offset")])
      end

      # The default is what nil gives.
      def localized((_, options))
        pairs = options ? Value.pairs(options) : {}
        pairs ? Value.union(Value::STRING, pairs.fetch(:default, [])) : Value::UNKNOWN
      end

      # A key may also name a whole tree of translations, or a list.
      def translation(arguments, scope = nil)
        key, options = arguments
        options = options ? Value.pairs(options) : {}
        return Value::UNKNOWN unless options && key&.none? { |it| it.is_a?(Value::List) }
        return Value::UNKNOWN unless text?(Value.text(key), options, scope)

        Value.union(Value::STRING, default_in(options))
      end

      def route?(name)
        return false unless name.end_with?("_url", "_path") && defined?(::Rails.application) && ::Rails.application

        @routes ||= Routing.all_helper_names.index_with(true)
        @routes.key?(name)
      end

      def nil_in(value) = value.nil? || value.intersect?([Value::NULL, :unknown]) ? Value::NOTHING : []

      def default_in(options)
        Value.map(options.fetch(:default, [])) do |option|
          next [] if Value.widened(option) in :string | :symbol

          option.is_a?(Value::List) ? Value::UNKNOWN : [option]
        end
      end

      # A computed key is taken to name text.
      def text?(key, options, scope)
        return true unless key

        key = "#{scope}#{key}" if key.start_with?(".")
        under = Value.object(options.fetch(:scope, Value::NOTHING)) { return true }
        I18n.available_locales.all? do |locale|
          found = I18n.t(key, locale:, scope: under, default: "")
          found.is_a?(String) || (found.is_a?(Hash) && options.key?(:count))
        end
      end
    end
  end
end

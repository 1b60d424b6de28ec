# frozen_string_literal: true

require "action_controller"
require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../../rails/action_dispatch/routing"
require_relative "../../../stock/libraries"
require_relative "../../../stock/stock"
require_relative "../model/value"

module Props
  module Types
    # What Rails' view helpers give, unless the application has its own of that name.
    # @api private
    class HelperMethods
      TEXT = %w[
        active_template_virtual_path asset_path asset_url content_tag distance_of_time_in_words dom_class dom_id
        form_authenticity_token format image_path image_url l link_to localize pluralize polymorphic_path
        polymorphic_url simple_format sprintf time_ago_in_words url_for
      ].freeze

      # These give nil for nil.
      TEXT_OR_NIL = /\A(number_(to|with)_\w+|sanitize|strip_tags|truncate)\z/

      # nil for a helper that is not known. +scope+ is what a translation's key that starts with a dot is under.
      def call(name, arguments, scope)
        return if own?(name)
        return translation(arguments, scope) if name in "t" | "translate"
        return Value::STRING if TEXT.include?(name) || route?(name)

        Value.union(Value::STRING, nil_in(arguments.first)) if name.match?(TEXT_OR_NIL)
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

      private

      # A partial may be rendered by any controller.
      def own?(name)
        @helpers ||= [ActionController::Base, ActionController::API]
                     .flat_map(&:descendants).filter_map { |controller| Controllers.helpers(controller) }.uniq
        @own ||= {}
        @own.fetch(name) { @own[name] = @helpers.any? { |helpers| written_in?(helpers, name) } }
      end

      # Rails puts route helpers there too, and what `helper_method` makes.
      def written_in?(helpers, name)
        helpers.method_defined?(name) && !Libraries.generated?(helpers.instance_method(name)) &&
          !Stock.methods_of?(helpers, name.to_sym)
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

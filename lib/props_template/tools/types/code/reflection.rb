# frozen_string_literal: true

require_relative "../../../stock/libraries"

module Props
  module Types
    # Finds a class's methods, public or not.
    # @api private
    module Reflection
      class << self
        # The UnboundMethod, or nil.
        def find(type, name)
          type.instance_method(name) if type.method_defined?(name) || type.private_method_defined?(name)
        end

        # The distinct methods that +types+ have for +name+.
        def distinct(types, name) = types.filter_map { |type| find(type, name) }.uniq(&:owner)

        # Whether +method+ is Ruby's or Rails' own. Unlike a shortcut, a type goes round none, so any of them will do.
        def stock_method?(method) = method.source_location.then { |path, _| path.nil? || Libraries.file?(path) }

        # The same for each of +names+ that +type+ has.
        def stock?(type, *names) = names.filter_map { |name| find(type, name) }.all? { |method| stock_method?(method) }
      end
    end
  end
end

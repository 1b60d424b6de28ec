# frozen_string_literal: true

require_relative "../code/classes"
require_relative "../model/value"
require_relative "../values/constants"

module Props
  module Types
    # What `self` is to a Walker: a view, an object or a controller. Each kind overrides what it knows better.
    # @api private
    class Host
      # +calls+ is the application's Methods.
      attr_reader :flow, :calls

      def initialize(flow, calls)
        @flow = flow
        @calls = calls
      end

      # The Value of `self`.
      def value = Value::UNKNOWN

      def constant(path) = Constants.value(Classes.find(path))

      # Whether the bare word +name+ is a variable, though the code never assigns it.
      def declares?(_name) = false

      # The Value of the variable +name+, for which the Flow has +held+.
      def variable(_name, held) = held.include?(:unset) ? Value::UNKNOWN : held

      # The Value that the assignment +node+ gives its variable. The block evaluates an expression.
      def assigned(node) = yield(node.children.first)

      # The Value of a Site that has a meaning of its own here, or nil.
      def intercept(_site) = nil

      # The Value of a Site with no receiver.
      def own_call(site) = site.perhaps.then { Value::UNKNOWN }

      # +arguments+ is nil for a bare `super`.
      def super_call(_arguments) = Value::UNKNOWN

      def yielding(_node, _arguments) = Value::UNKNOWN

      # After code that has had the builder.
      def escape(_node) = nil
    end
  end
end

# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/state"
require_relative "../model/style"
require_relative "../model/value"
require_relative "../values/constants"
require_relative "../walking/flow"
require_relative "../walking/host"
require_relative "../walking/walker"
require_relative "classes"
require_relative "parameters"

module Props
  module Types
    # An object, as the `self` of one of its methods.
    # @api private
    class MethodHost < Host
      # +receiver+ is an option of a Value. +method+ is the UnboundMethod of +entry+, or nil if that is not known.
      def initialize(calls, receiver, entry, method, variables = {})
        super(Flow.new(State.new(Shape::BLANK, Style::PLAIN, variables, [])), calls)
        @receiver = receiver
        @entry = entry
        @method = method
      end

      # What the method gives for +arguments+.
      def run(arguments)
        @walker = Walker.new(@entry.body, self)
        bind(@method ? Parameters.bind(@method.parameters, arguments) : @entry.locals.index_with(Value::UNKNOWN))
        @walker.run
      end

      def value = [@receiver]

      def constant(path) = Constants.value(Classes.find(path, @entry.nesting))

      # Any other method may have assigned it.
      def variable(name, held) = name.start_with?("@") ? calls.code.instance_variable(@receiver, name) : held

      def own_call(site)
        site.perhaps
        calls.own(@receiver, site.name, site.arguments)
      end

      def super_call(arguments)
        method = @method&.super_method or return Value::UNKNOWN
        calls.invoke(@receiver, method, arguments || own_arguments)
      end

      private

      def bind(parameters)
        @entry.locals.each { |name| flow.assign(name, Value::NOTHING) }
        parameters.each { |name, value| flow.assign(name, value) }
        defaults = @entry.node.children.first.children.select { |node| node.kind == :assign }.index_by(&:text)
        (optional_names - parameters.keys).each do |name|
          defaults.key?(name) ? @walker.operand(defaults[name]) : flow.assign(name, Value::UNKNOWN)
        end
      end

      def optional_names = @method&.parameters.to_a.filter_map { |kind, name| name.to_s if kind in :opt | :key }

      # What a bare `super` hands on.
      def own_arguments
        return [Value::SPLAT] unless @method.parameters.all? { |kind, _| kind in :req | :opt | :block }

        @method.parameters.filter_map { |kind, name| @walker.variables.value(name.to_s) unless kind == :block }
      end
    end
  end
end

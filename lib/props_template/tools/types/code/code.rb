# frozen_string_literal: true

require_relative "../model/value"
require_relative "../values/constants"
require_relative "answers"
require_relative "classes"
require_relative "instance_variables"
require_relative "method_host"

module Props
  module Types
    # What a method of the application gives: what its signature says, or else what its code does. Nothing is run.
    # @api private
    class Code
      def initialize(calls, files, signatures)
        @calls = calls
        @files = files
        @signatures = signatures
        @answers = Answers.new
        @instance_variables = InstanceVariables.new(calls, files)
      end

      # The Value of +method+ for +receiver+, which is an option. Gives nil for a method that is not the application's.
      def call(receiver, method, arguments)
        entry = @files.entry(method)
        declared = @signatures.returned(method, entry, @calls.class_of(receiver))
        return declared if declared || !entry

        @answers.fetch([receiver, entry, method.name, arguments], [entry, method.name], Value::UNKNOWN) do
          next MethodHost.new(@calls, receiver, entry, method).run(arguments) unless entry.macro?
          next delegated(receiver, entry, method.original_name.name, arguments) if entry.node.text == "delegate"

          instance_variable(receiver, "@#{method.original_name}")
        end
      end

      def instance_variable(receiver, name)
        return Value::UNKNOWN unless receiver in Value::Record | Value::Instance

        @answers.fetch([receiver, name], [@calls.class_of(receiver), name], Value::UNKNOWN) do
          @instance_variables.value(receiver, @calls.classes_of(receiver), name)
        end
      end

      # What the block gives, which may follow code that leads here again.
      def once(key, &) = @answers.fetch(key, key, Value::UNKNOWN, &)

      private

      # `delegate :name, to: :author, prefix: true, allow_nil: true`
      def delegated(receiver, entry, name, arguments)
        options = delegation_options(entry.node) or return Value::UNKNOWN
        prefix = options["prefix"] == "true" ? options["to"] : options["prefix"]
        name = name.delete_prefix("#{prefix}_") unless prefix in nil | "false" | "nil"
        target = delegation_target(receiver, options["to"], entry)
        return @calls.call(target, name, arguments) if options["allow_nil"] in nil | "false" | "nil"

        @calls.safely(target) { |present| @calls.call(present, name, arguments) }
      end

      # As they are written, or nil if one is computed.
      def delegation_options(call)
        pairs = call.arguments.last&.then { |last| last.children if last.kind == :hash } or return
        return unless pairs.flat_map(&:children).all? { |it| it.kind in :symbol | :string | :keyword | :constant }

        pairs.to_h { |pair| pair.children.map(&:text) }
      end

      def delegation_target(receiver, path, entry)
        first, *rest = path.to_s.delete_prefix("self.").split(".")
        start = case first
                when /\A@\w+\z/ then instance_variable(receiver, first)
                when Classes::PATH then Constants.value(Classes.find(first, entry.nesting))
                else @calls.own(receiver, first.to_s, [])
                end
        rest.reduce(start) { |value, name| @calls.call(value, name) }
      end
    end
  end
end

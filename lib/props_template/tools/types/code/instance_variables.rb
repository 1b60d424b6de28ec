# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../model/value"
require_relative "method_host"
require_relative "reflection"

module Props
  module Types
    # What an instance variable of an object may hold: all that any method of its class assigns to it.
    #
    #   def initialize(post) = @post = post   # @post is what `new` was given
    #   def size = @size ||= @post.body.size  # @size is an Integer, or nil until this has run
    #
    # It is unknown if other code can assign it, as with `attr_writer` or `instance_variable_set`.
    # @api private
    class InstanceVariables
      # Runs a method, and notes what it assigns to one variable.
      class Collector < MethodHost
        def collect(name, arguments)
          @name = name
          @values = {}.compare_by_identity
          run(arguments)
          is_complete = @values.size == @entry.body.assignments(name).size
          is_complete ? Value.union(*@values.values) : Value::UNKNOWN
        end

        def always_assigns? = !flow.state.variable(@name).include?(:unset)

        def variable(name, held) = name == @name ? Value::UNKNOWN : super

        # `@a ||= b` adds only b.
        def assigned(node)
          return super unless node.text == @name

          expression = node.children.first
          is_memo = expression.kind == :or && expression.children.first.variable == @name
          yield(is_memo ? expression.children.last : expression).tap do |value|
            @values[node] = Value.union(@values.fetch(node, []), value)
          end
        end
      end

      def initialize(calls, files)
        @calls = calls
        @files = files
      end

      # +types+ are the classes that +receiver+ may have.
      def value(receiver, types, name)
        files = @files.of_classes(types)
        assigners = defs_near(files, [name]).select { |entry| entry.body.assignments(name).any? }
        return Value::UNKNOWN if assigners.empty? || assigned_elsewhere?(types, files, name)

        value = Value.union(*assigners.map { |entry| assigned_in(entry, receiver, name) }, unset(receiver, name))
        changed?(files, name) ? Value.changed(value) : value
      end

      private

      def assigned_elsewhere?(types, files, name)
        return true if types.any? { |type| plain_writer?(type, "#{name.delete_prefix("@")}=") }

        files.any? do |file|
          file.text.include?("instance_variable_set") ||
            (file.text.include?(name) && file.macros.any? { |entry| entry.body.assignments(name).any? })
        end
      end

      # One that the application has written shows what it assigns.
      def plain_writer?(type, name)
        method = Reflection.find(type, name) or return false
        !ModelSchema.attribute_method?(method) && @files.entry(method)&.node&.kind != :method
      end

      # Any method that reads it may hand it out.
      def changed?(files, name)
        readers = defs_near(files, [name]).select { |entry| entry.body.mentions?(name) }
        names = [name, name.delete_prefix("@")] | readers.map { |entry| entry.node.text }
        defs_near(files, names).map(&:body).any? { |body| names.any? { body.mentions?(_1) && body.changes?(_1) } }
      end

      # Only a file that has one of +names+ in it is parsed.
      def defs_near(files, names) = files.select { |file| names.any? { file.text.include?(_1) } }.flat_map(&:defs)

      def assigned_in(entry, receiver, name)
        method = initializer(receiver)
        method = nil unless method && @files.entry(method) == entry
        Collector.new(@calls, receiver, entry, method).collect(name, receiver.try(:arguments))
      end

      def unset(receiver, name)
        method = initializer(receiver)
        entry = method && @files.entry(method)
        return Value::NOTHING unless entry&.node&.kind == :method

        collector = Collector.new(@calls, receiver, entry, method)
        collector.collect(name, receiver.arguments)
        collector.always_assigns? ? [] : Value::NOTHING
      end

      # Only if the arguments of `new` are known.
      def initializer(receiver) = (receiver.type.instance_method(:initialize) if receiver.try(:arguments))
    end
  end
end

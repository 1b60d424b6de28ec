# frozen_string_literal: true

require_relative "../code/method_host"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "record_methods"

module Props
  module Types
    # What the methods of the application's own objects and classes give, such as a presenter's or a controller's.
    # @api private
    class ObjectMethods
      # Runs a wrapper's `initialize`, and notes what it hands to `super`.
      class Wrapping < MethodHost
        def wrapped(arguments)
          @wrapped = []
          run(arguments)
          @wrapped.presence || Value::UNKNOWN
        end

        def super_call(arguments)
          @wrapped = Value.union(@wrapped, Value.argument((arguments || own_arguments).first || Value::UNKNOWN))
          Value::UNKNOWN
        end
      end

      # These hand what they lack to the object that they were given.
      WRAPPERS = %w[SimpleDelegator Draper::Decorator].freeze
      WRAPPED = %w[__getobj__ model object].freeze

      def initialize(calls, files, columns)
        @calls = calls
        @files = files
        @columns = columns
      end

      def call(instance, name, arguments)
        methods = Reflection.distinct(@calls.classes_of(instance), name)
        return @calls.call(wrapped(instance), name, arguments) if methods.empty?

        Value.map(methods) { |method| invoke(instance, method, arguments) }.presence || Value::UNKNOWN
      end

      def invoke(instance, method, arguments)
        @calls.code.call(instance, method, arguments) || foreign(instance, method, arguments)
      end

      # nil for a method of the class +constant+ that the application has not written.
      def of_class(constant, name, arguments)
        type = constant.value
        method = Reflection.find(type.singleton_class, name) or return
        own = @calls.code.call(constant, method, arguments)
        return own.presence || Value::UNKNOWN if own
        return unless method.original_name == :new && !method.source_location

        @calls.signatures.instance_of(type)&.grep(Value::Instance)&.map { |it| it.with(arguments:) }.presence
      end

      private

      # A method of Ruby, of Rails or of a gem.
      def foreign(instance, method, arguments)
        name = method.name.name
        of_object(instance, name) || of_library(instance, method, name, arguments) || Value::UNKNOWN
      end

      def of_object(instance, name)
        return [instance] if name in "dup" | "freeze" | "itself" | "tap"

        @calls.classes_of(instance).map { |type| Value::Constant.new(type) } if name == "class"
      end

      def of_library(instance, method, name, arguments)
        return @calls.helpers.of_controller(method, arguments) if instance.type.respond_to?(:controller_path)
        return RecordMethods::STOCK[name] if method.owner.name == "ActiveModel::Validations"
        return @columns.cast_by(instance.type, name) if @columns.type?(instance.type)

        wrapped(instance) if WRAPPED.include?(name)
      end

      def wrapped(instance)
        is_wrapper = instance.type.ancestors.any? { |type| WRAPPERS.include?(type.name) }
        return Value::UNKNOWN unless is_wrapper && instance.arguments
        return Value::UNKNOWN if @files.own_method?(instance.type.instance_method(:method_missing))

        method = instance.type.instance_method(:initialize)
        entry = @files.entry(method)
        return Value.argument(instance.arguments.first || Value::UNKNOWN) unless entry

        @calls.code.once(instance) { Wrapping.new(@calls, instance, entry, method).wrapped(instance.arguments) }
      end
    end
  end
end

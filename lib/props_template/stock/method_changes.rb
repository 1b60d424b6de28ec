# frozen_string_literal: true

module Props
  # Counts the changes to all classes and modules that Ruby reports, so that a verdict need not look its methods up
  # again while there has been none. It holds no class.
  # @api private
  module MethodChanges
    # On Module itself, once a verdict has been used twice.
    module Hooks
      private

      def method_added(_name) = super.tap { MethodChanges.note }

      def method_removed(_name) = super.tap { MethodChanges.note }

      def method_undefined(_name) = super.tap { MethodChanges.note }

      def singleton_method_added(_name) = super.tap { MethodChanges.note }

      def singleton_method_removed(_name) = super.tap { MethodChanges.note }

      def singleton_method_undefined(_name) = super.tap { MethodChanges.note }

      def append_features(_base) = super.tap { MethodChanges.note }

      def prepend_features(_base) = super.tap { MethodChanges.note }

      def extend_object(object) = super.tap { MethodChanges.note if Module === object }
    end

    @count = 0
    @calls_super = {}

    class << self
      attr_reader :count

      # Another Ractor may not touch the count.
      def note = (@count += 1 if Ractor.current.equal?(Ractor.main))

      # Whether each later definition among the ancestors of +type+ will be counted. One in the singleton class of a
      # plain object is not, and neither is one behind a `method_added` that does not call `super`.
      def watches?(type)
        Module.prepend(Hooks) unless Module < Hooks
        type.ancestors.all? do |owner|
          next reaches_hooks?(owner.singleton_class, :method_added) unless owner.singleton_class?

          owner < Module && reaches_hooks?(owner, :singleton_method_added)
        end
      end

      # Whether the compiled code of +method+ has a `super` in it.
      def calls_super?(method)
        @calls_super.fetch([method.source_location, method.name]) do |key|
          @calls_super[key] = RubyVM::InstructionSequence.of(method).to_a.flatten.grep(Symbol).any?(/\Ainvokesuper/)
        end
      end

      private

      def reaches_hooks?(type, name)
        hook = type.instance_method(name)
        hook = (hook.super_method if calls_super?(hook)) until hook.nil? || hook.owner.equal?(Hooks)
        !hook.nil?
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../log"
require_relative "../native"
require_relative "facts"
require_relative "libraries"
require_relative "method_changes"
require_relative "originals"
require_relative "verdict"

module Props
  # Tells whether a method is the very one that a shortcut was written against. What it looks at becomes the Facts of
  # any Verdict that is being reached.
  # @api private
  module Stock
    # These are looked through. store_model acts only on values of its own classes, which no shortcut reads, and our
    # hooks for batch loading give what the methods behind them would.
    HARMLESS_OWNERS = /\A(StoreModel::Base|Props::LoadingHooks::\w+)\z/

    class << self
      # The first method that is not stock among +names+ of the module +type+, and those that they reach by `super`.
      # A name that this version of Rails does not have is one that it never calls.
      def override(type, *names)
        names.each do |name|
          is_public = type.public_method_defined?(name)
          next unless is_public || hidden_method?(type, name)

          method = Facts.ask_about(type, type, is_public ? :public_instance_method : :instance_method, name)
          foreign = foreign(type, method, name, is_public)
          return foreign if foreign
        end
        nil
      end

      # Whether there is none. The answer is remembered, so asking again is cheap.
      def methods_of?(type, *names) = Verdict.on(type, :stock, names) { override(type, *names).nil? }.answer || false

      # The UnboundMethod that instances of +type+ have for +name+, or nil. It is for a method that a view calls itself,
      # so each document also confirms that it is still public.
      def lookup(type, name)
        return Facts.ask(type, :public_instance_method, name) if type.public_method_defined?(name)

        is_protected = Facts.ask(type, :method_defined?, name)
        Facts.ask(type, :instance_method, name) if is_protected || Facts.ask(type, :private_method_defined?, name)
      end

      # The same where it does not matter whether the method is public.
      def find(type, name)
        is_defined = %i[method_defined? private_method_defined?].any? { |it| Facts.ask_about(type, type, it, name) }
        Facts.ask_about(type, type, :instance_method, name) if is_defined
      end

      # The methods that +types+ have beyond the class +base+, but for those whose files the block accepts.
      def foreign_methods(types, base)
        owners = types.flat_map { |type| Facts.ask_about(type, type, :ancestors) }.uniq - base.ancestors
        owners.flat_map { |owner| own_methods(owner) }.reject do |method|
          file, = method.source_location
          file && yield(file)
        end
      end

      # The class that has all the methods of +object+. Asking for a singleton class would make one.
      def owner_of(object) = Native.sole_class(object) || object.singleton_class

      # Takes a Method or an UnboundMethod. One that is written in C has no file.
      def method?(method)
        file, = method.source_location
        file.nil? || file?(file)
      end

      def file?(file) = Libraries.file?(file)

      # Such as "Post#title (app/models/post.rb:7)".
      def describe(method)
        place = method.source_location&.join(":") || "written in C"
        "#{"#{method.owner.name}#" if method.owner.name}#{method.name} (#{Log.short_path(place)})"
      end

      private

      # A top-level `def` makes a private method of Object.
      def hidden_method?(type, name)
        (type.method_defined?(name) || type.private_method_defined?(name)) && type.instance_method(name).owner != Object
      end

      def foreign(type, method, name, is_public)
        while method
          is_harmless = HARMLESS_OWNERS.match?(method.owner.name)
          return method unless is_harmless || Originals.include?(method, name, is_public)

          method = (Facts.ask_about(type, method, :super_method) if is_harmless || calls_super?(method))
        end
      end

      # What stands behind a method that never calls `super` is never run, as a top-level `def call` is not.
      def calls_super?(method) = MethodChanges.calls_super?(method)

      # A module's own method may lie behind that of a module that was prepended to it.
      def own_methods(owner)
        lists = %i[instance_methods private_instance_methods]
        lists.flat_map { |list| Facts.ask_about(owner, owner, list, false) }.map do |name|
          method = Facts.ask_about(owner, owner, :instance_method, name)
          method = Facts.ask_about(owner, method, :super_method) while method.owner != owner && method.super_method
          method
        end
      end
    end
  end
end

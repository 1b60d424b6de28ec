# frozen_string_literal: true

require_relative "../log"
require_relative "../native"
require_relative "../tested_rails"
require_relative "facts"
require_relative "originals"
require_relative "verdict"

module Props
  # Tells whether a method is the very one that a shortcut was written against. What it looks at becomes the Facts of
  # any Verdict that is being reached.
  # @api private
  module Stock
    # These are looked through. store_model acts only on values of its own classes, which no shortcut reads. Our hooks
    # for batch loading give what the methods behind them would, and what goes round our patch on `Template#render`
    # takes over its part.
    HARMLESS_OWNERS = /\A(StoreModel::Base|Props::Loading::Hooks::\w+|Props::TemplatePatch)\z/

    class << self
      # The first method that is not stock among +names+ of the module +type+, and those that they reach by `super`.
      # A name that this version of Rails does not have is one that it never calls.
      def override(type, *names)
        names.each do |name|
          method = overrides(type, name).first
          return method if method
        end
        nil
      end

      # All of them, for one name. What stands behind a stock method that never calls `super` is never run, as a
      # top-level `def call` is not.
      def overrides(type, name)
        method = find(type, name)
        is_public = type.public_method_defined?(name)
        method.nil? || (!is_public && of_every_object?(method)) ? [] : foreign_from(method, type, name, is_public)
      end

      # Whether +names+ have no override. The answer is remembered, so asking again is cheap.
      def methods_of?(type, *names)
        names.all? { |name| Verdict.on(type, :stock, name) { override(type, name).nil? }.answer }
      end

      # Whether a quicker way may stand in for these methods. On an untested Rails, their names prove nothing.
      def skippable?(type, *names) = TestedRails.trusted? && methods_of?(type, *names)

      # The UnboundMethod that instances of +type+ have for +name+, or nil. A verdict falls if it is made private.
      def find(type, name)
        return Facts.ask_about(type, type, :public_instance_method, name) if type.public_method_defined?(name)

        is_hidden = type.protected_method_defined?(name) || type.private_method_defined?(name)
        return Facts.ask_about(type, type, :instance_method, name) if is_hidden

        %i[method_defined? private_method_defined?].each { |question| Facts.ask_about(type, type, question, name) }
        nil
      end

      # The methods that +types+ have beyond the class +base+, but for those whose files the block accepts.
      def foreign_methods(types, base)
        methods = types.flat_map do |type|
          owners = Facts.ask_about(type, type, :ancestors) - base.ancestors
          owners.flat_map { |owner| defined_in(owner, type) }
        end
        methods.uniq { |method| [method.owner, method.name] }.reject do |method|
          file, = method.source_location
          file && yield(file)
        end
      end

      # The class that has all the methods of +object+. Asking for a singleton class would make one.
      def owner_of(object)
        Native.sole_class(object) || ((object in Integer | Float | Symbol) ? object.class : object.singleton_class)
      end

      # Whether +object+ has methods that its class has not. Giving it one counts as a patch to that class.
      def own_methods?(object)
        type = object.class
        !Facts.ask_about(type, Native, :sole_class, object) && Facts.ask_about(type, object, :singleton_methods).any?
      end

      # Such as "Post#title (app/models/post.rb:7)".
      def describe(method)
        place = method.source_location&.join(":") || "written in C"
        "#{"#{method.owner.name}#" if method.owner.name}#{method.name} (#{Log.short_path(place)})"
      end

      private

      # A top-level `def` makes a private method of Object, and Kernel has such methods too.
      def of_every_object?(method) = Object.ancestors.include?(method.owner)

      def foreign_from(method, type, name, is_public)
        return [] if method.nil?

        is_original = Originals.include?(method, name, is_public)
        return [] if is_original && !Originals.calls_super?(method)

        behind = foreign_from(Facts.ask_about(type, method, :super_method), type, name, is_public)
        is_original || HARMLESS_OWNERS.match?(method.owner.name) ? behind : [method, *behind]
      end

      # A module's own method may lie behind that of a module that was prepended to it.
      def defined_in(owner, type)
        lists = %i[instance_methods private_instance_methods]
        lists.flat_map { |list| Facts.ask_about(type, owner, list, false) }.map do |name|
          method = Facts.ask_about(type, owner, :instance_method, name)
          method = Facts.ask_about(type, method, :super_method) while method.owner != owner && method.super_method
          method
        end
      end
    end
  end
end

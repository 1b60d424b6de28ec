# frozen_string_literal: true

module Props
  # The methods that an application or another gem has put into some classes, at boot or at any later time.
  #
  # Ruby tells a class when it changes, so asking again costs nothing until one does.
  # @api private
  class Overrides
    # On the singleton class of each watched module. Its subclasses inherit it, but are not watched for that.
    module Alarm
      HOOKS = %i[method_added method_removed method_undefined singleton_method_added].freeze

      HOOKS.each { |hook| define_method(hook) { |name| super(name).tap { Overrides.note_change(self) } } }
      private(*HOOKS) # rubocop:disable Style/AccessModifierDeclarations

      %i[include prepend extend].each do |mixer|
        define_method(mixer) { |*modules| super(*modules).tap { Overrides.note_change(self) } }
      end
    end

    @changes = 0
    @watched = {}.compare_by_identity

    class << self
      # A number that grows whenever a watched module changes.
      attr_reader :changes

      def note_change(changed)
        @changes += 1 if @watched.key?(changed) || @watched.key?(changed.singleton_class)
      end

      # Watches each of +classes+ and its ancestors, short of those that every object has. Gives all those modules.
      def watch(classes)
        modules = classes.flat_map { |type| type.ancestors - common_ancestors(type) }.uniq - [Alarm]
        modules.reject { |it| it.frozen? || @watched.key?(it) }.each { |it| start_watching(it) }
        modules
      end

      private

      def common_ancestors(type) = (type.singleton_class? ? Object.singleton_class : Object).ancestors

      # Ruby tells the object itself of a new singleton method.
      def start_watching(watched)
        watched.prepend(Alarm) if watched.singleton_class?
        watched.singleton_class.prepend(Alarm)
        @watched[watched] = true
      end
    end

    # +own+ tells the files of the classes' own methods. The block gives the classes.
    def initialize(own, &classes)
      @own = own
      @classes = classes
      @known = nil
    end

    # UnboundMethods. It is the same Array for as long as nothing changes.
    def to_a
      changes, methods = @known
      return methods if changes == Overrides.changes

      modules = Overrides.watch(@classes.call)
      (@known = [Overrides.changes, modules.flat_map { |owner| foreign_methods(owner) }.freeze]).last
    end

    private

    # A module's own method may lie behind that of a module that was prepended to it.
    def foreign_methods(owner)
      (owner.instance_methods(false) + owner.private_instance_methods(false)).filter_map do |name|
        method = owner.instance_method(name)
        method = method.super_method while method.owner != owner && method.super_method
        file, = method.source_location
        method unless file.nil? || file.start_with?(File.dirname(__dir__)) || @own.call(file)
      end
    end
  end
end

# frozen_string_literal: true

module Props
  # The methods that an application or another gem has put into some classes, at boot or at any later time.
  #
  # Ruby tells a class when it changes, so asking again costs nothing until one does.
  class Overrides
    # On the singleton class of each watched module.
    module Alarm
      %i[method_added method_removed method_undefined singleton_method_added].each do |hook|
        define_method(hook) { |name| super(name).tap { Overrides.changes += 1 } }
        private hook
      end

      %i[include prepend extend].each do |mixer|
        define_method(mixer) { |*modules| super(*modules).tap { Overrides.changes += 1 } }
      end
    end

    class << self
      attr_accessor :changes
    end

    self.changes = 0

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

      modules = @classes.call.flat_map { |type| type.ancestors - outside(type) }.uniq
      modules.each { |watched| watch(watched) }
      (@known = [Overrides.changes, modules.flat_map { |owner| foreign_methods(owner) }.freeze]).last
    end

    private

    def outside(type) = (type.singleton_class? ? BasicObject.singleton_class : Object).ancestors

    def watch(watched)
      watched.singleton_class.prepend(Alarm) unless watched.frozen? || watched.singleton_class.include?(Alarm)
    end

    # A module's own method may lie behind that of a module that was prepended to it.
    def foreign_methods(owner)
      (owner.instance_methods(false) + owner.private_instance_methods(false)).filter_map do |name|
        method = owner.instance_method(name)
        method = method.super_method while method.owner != owner && method.super_method
        file, = method.source_location
        method unless file.nil? || file.start_with?(__dir__) || @own.call(file)
      end
    end
  end
end

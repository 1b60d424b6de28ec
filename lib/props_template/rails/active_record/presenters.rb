# frozen_string_literal: true

require "delegate"
require_relative "../../variables"
require_relative "models"

module Props
  # Finds the records and relations behind an object such as a presenter, a decorator or a paginator.
  # @api private
  module Presenters
    # A paginator may hold a list of presenters, each with a decorator of its record.
    DEPTH = 4

    FRAMEWORK = /\A(Action(Controller|Dispatch|View)|Active(Record|Support)|Props|Rack|Rails)::/

    CLASS_OF = Kernel.instance_method(:class)

    class << self
      # Gives the records and relations behind +objects+. It yields each object whose variables a render may change on
      # the way: the holders, which may remember what they have read, and the relations that are not loaded yet.
      def records_behind(objects, &block)
        seen = Set.new.compare_by_identity
        objects.flat_map { |object| found?(object) ? [] : behind(object, DEPTH, seen, &block) }
      end

      private

      def behind(object, depth, seen, &block)
        return [] if depth.zero? || !seen.add?(object)

        found = parts_of(object).flat_map { |part| found?(part) ? [part] : behind(part, depth - 1, seen, &block) }
        found.each { |part| yield part if Models.relation?(part) && !part.loaded? }
        yield object if found.any? && !object.frozen?
        found
      end

      def found?(object)
        type = CLASS_OF.bind_call(object)
        Models.model?(type) || (defined?(::ActiveRecord::Relation) && type < ::ActiveRecord::Relation)
      end

      # Rails' own objects lead to the whole request, and a module belongs to every request.
      def parts_of(object)
        return object.values if Hash === object
        return object.to_a if object in Array | Set
        return [] if !(object in Kernel | Delegator) || (object in Module) || framework?(CLASS_OF.bind_call(object))

        has_members = Struct === object || (defined?(::Data.define) && ::Data === object)
        (has_members ? object.to_h.values : []) + Variables.of(object).values
      end

      def framework?(type) = type.ancestors.grep(Class).any? { |ancestor| FRAMEWORK.match?(ancestor.name) }
    end
  end
end

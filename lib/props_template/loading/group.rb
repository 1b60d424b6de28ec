# frozen_string_literal: true

require_relative "batches"

module Props
  module Loading
    # Rows that are loaded for together, with their batches. A subclass gives their keys.
    # @api private
    class Group
      # SQLite before 3.32 takes 999 bound values, and a scope needs some of its own.
      SIZE = 900

      # What the groups that came from one collection share. They are forgotten together.
      Family = Struct.new(:last_used)

      attr_reader :family

      def initialize(family)
        @family = family
        @batches = {}.compare_by_identity
      end

      # Whether it is only a guess that the view walks these rows.
      def suggested? = false

      # The Batches for one +topic+ of +association+, such as its count. A polymorphic one has some for each model.
      def batches(topic, association)
        reflection = association.reflection
        by_model = (@batches[topic] ||= {}.compare_by_identity)[reflection] ||= {}.compare_by_identity
        by_model[reflection.polymorphic? ? association.klass : association.owner.class.base_class] ||= Batches.new
      end
    end
  end
end

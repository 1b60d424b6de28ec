# frozen_string_literal: true

module Props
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

    # The list of the batches of one +kind+ for +association+. A polymorphic one has a list for each model.
    def batches(kind, association)
      reflection = association.reflection
      by_model = (@batches[kind] ||= {}.compare_by_identity)[reflection] ||= {}.compare_by_identity
      by_model[reflection.polymorphic? ? association.klass : association.owner.class.base_class] ||= []
    end
  end
end

# frozen_string_literal: true

require "set"

module Props
  # The queries that one line of a view ran for one cause, and what to write to save them.
  # @api private
  class QueryGroup
    # What each kind of query does to its association. Batch loading can answer all of these.
    VERBS = {
      load: "loads", count: "counts", size: "asks the size of", exists: "asks for any row of", ids: "reads the ids of"
    }.freeze

    # These calls always ask the database. The one to write uses records that are loaded.
    BETTER_CALLS = { count: "size for count", exists: "any? for exists?" }.freeze

    def self.key(origin) = [origin.kind, origin.association&.reflection || origin.model]

    # The records whose association was asked.
    attr_reader :owners

    # Takes the QueryOrigins::Origin of the first query.
    def initialize(origin)
      @kind, @association, @model = *origin
      @was_loaded = @association&.loaded?
      @owners = Set.new.compare_by_identity
      @size = 0
    end

    def add(origin)
      @size += 1
      @owners << origin.association.owner if origin.association
    end

    # That of the association, or nil.
    def name = @association&.reflection&.name

    def owner_class = @association.reflection.active_record

    def subject = "#{owner_class}##{name}"

    def preload? = @kind == :preload

    def batchable? = VERBS.key?(@kind) && @owners.size > 1 && preloadable?

    # Whether nothing but an `includes` is needed.
    def wants_includes? = @size > 1 && (@kind in :load | :ids) && preloadable?

    # The block gives the words for the `includes` that would load the association, or nil if that would raise.
    def advice(&)
      return "It runs #{@size} #{"query".pluralize(@size)} for preloads." if preload?
      return about_one if @size == 1
      return "It runs #{@size} queries#{" on #{@model}" if @model}. One query may serve them all." unless @association
      return "It #{VERBS[@kind]} #{subject} in #{@size} queries. #{remedy(&)}" if VERBS.key?(@kind)

      "It runs #{@size} queries that start from #{subject}. Work on its loaded records, or ask once for all rows."
    end

    private

    def about_one
      return "It #{VERBS[@kind]} #{subject} in one query." if VERBS.key?(@kind)

      @kind == :rows ? "It loads #{@model} records in one query." : "It runs one query."
    end

    def remedy
      call = BETTER_CALLS[@kind]
      return "Write #{call}, because the records are loaded." if call && @was_loaded
      return "Write #{call}, which reads the counter cache." if call && @association.reflection.has_cached_counter?
      return "Its scope applies to each owner by itself, so includes cannot help." unless preloadable?

      includes = yield or return "Some rows have no such association, so includes would raise."
      "#{call ? "Write #{call}, and add" : "Add"} #{"a counter cache or " if countable?}#{includes}."
    end

    # A counter cache counts all the rows that belong to an owner.
    def countable?
      reflection = @association.reflection
      !wants_includes? && !reflection.through_reflection? && !reflection.scope
    end

    # A preload would apply a limit, an offset or a grouping to the rows of all owners together.
    def preloadable?
      return false if @association.reflection.chain.flat_map(&:scopes).any? { |scope| scope.arity.nonzero? }

      scope = written_scope
      !scope.limit_value && !scope.offset_value && scope.group_values.empty?
    end

    # Rails gives the scope of a single record a limit of its own, which a preload leaves out.
    def written_scope
      reflection = @association.reflection
      return @association.scope if reflection.collection?

      all = @association.klass.default_scoped
      reflection.scopes.reduce(all) { |relation, scope| relation.instance_exec(&scope) || relation }
    end
  end
end

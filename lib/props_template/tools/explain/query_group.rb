# frozen_string_literal: true

require "set"
require_relative "../../config"
require_relative "../../loading/active_record/query"
require_relative "../../loading/ahead/series"
require_relative "../../rails/active_record/harmless_sql"
require_relative "../batchable"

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

    OWN_PRELOADS = "its scope has `includes` or `preload`, which Rails runs for each owner"

    def self.key(origin) = [origin.kind, origin.association&.reflection || origin.model]

    # The records whose association was asked.
    attr_reader :owners

    # Takes the QueryOrigins::Origin of the first query.
    def initialize(origin)
      @kind, @association, @model = *origin
      @was_loaded = @association&.loaded?
      @owners = Set.new.compare_by_identity
      @size = 0
      @trips = []
      @first_event = nil
    end

    # +event+ is the payload of `sql.active_record`.
    def add(origin, event)
      return @trips << event[:statement_count] if event[:statement_count]

      @size += 1
      @first_event ||= event
      @owners << origin.association.owner if origin.association
    end

    # That of the association, or nil.
    def name = @association&.reflection&.name

    def owner_class = @association.reflection.active_record

    def subject = "#{owner_class}##{name}"

    # Whether the Shortcut::Reason +reason+ is about this association.
    def concerns?(reason) = reason.word == name.to_s && @owners.any? { |owner| owner.instance_of?(reason.model) }

    def preload? = @kind == :preload

    def batchable? = VERBS.key?(@kind) && @owners.size > 1 && Batchable.reflection?(@association.reflection)

    # Whether it ran enough queries by themselves for a trip to pay.
    def repeats? = !preload? && @size >= 2 + Loading::Series::MIN_GUESSES

    def may_go_ahead?
      return false unless repeats? && Loading::Query.possible_on?(@first_event[:connection]&.adapter_name.to_s)

      HarmlessSql.plain_read?(@first_event[:sql], @first_event[:name])
    end

    # Whether nothing but an `includes` is needed.
    def wants_includes? = @size > 1 && (@kind in :load | :ids) && preloadable?

    # nil if nothing is wrong. +reason+ is the Shortcut::Reason why no batch answered, or nil. The block gives the words
    # for the `includes` that would load the association, or nil if that would raise.
    def advice(reason, &)
      return about_trips if @trips.any?
      return if preload? || @size == 1
      return about_model unless @association

      cause = reason&.cause || (OWN_PRELOADS if scope_preloads?)
      "#{count}#{", because #{cause}" if cause}. #{own_remedy(reason, cause) || remedy(&)}"
    end

    private

    def about_model = "It runs #{@size} queries#{" on #{@model}" if @model}. One query may serve them all."

    def about_trips
      "It sent #{@trips.sum} queries ahead in #{@trips.size} #{"round trip".pluralize(@trips.size)}, " \
        "and ran #{@size} by themselves."
    end

    def count
      return "It runs #{@size} queries that start from #{subject}" unless VERBS.key?(@kind)

      "It #{VERBS[@kind]} #{subject} in #{@size} queries"
    end

    # For a plain "Preload it", this class has the very words to write.
    def own_remedy(reason, cause)
      return "Take it out of the scope, and what the rows read is batched." if cause.equal?(OWN_PRELOADS)

      reason.remedy unless reason.nil? || reason.remedy.to_s.start_with?("Preload it")
    end

    def scope_preloads?
      return false unless Props.config.batch_loading && @kind == :load

      @association.scope.values.values_at(:preload, :includes).any?(&:present?)
    end

    def remedy
      return "Work on its loaded records, or ask once for all rows." unless VERBS.key?(@kind)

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

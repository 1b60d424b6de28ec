# frozen_string_literal: true

require "set"
require "active_support/core_ext/object/deep_dup"
require_relative "../../variables"
require_relative "models"
require_relative "presenters"

module Props
  # Some records as they are at one moment: their attributes, loaded associations, errors and other variables.
  # @api private
  class RecordStates
    # Where a set of attributes keeps what has been read or assigned. The rest of it never changes.
    VALUE_TABLES = %i[@attributes @casted_values].freeze

    def initialize
      @known = {}.compare_by_identity
      @parts = {}.compare_by_identity
    end

    # Takes in +value+ if it is a record or a loaded relation, with the records that those have loaded.
    def add(value)
      waiting = [value]
      waiting.concat(take_in(waiting.pop)) until waiting.empty?
    end

    # Takes in the presenters among +values+, and the records behind them.
    def add_presenters(values) = Presenters.records_behind(values) { |holder| keep_part(holder) }.each { add(_1) }

    # Runs the block while each record has a copy of that state, and then gives it back its present one.
    def rewound
      present = (@known.keys + @parts.keys).map { |object| [object, Variables.of(object)] }
      begin
        @known.each { |record, state| Variables.assign(record, copy(state)) }
        @parts.each { |part, state| Variables.assign(part, copy_lists(state)) }
        yield
      ensure
        present.each { |object, state| Variables.assign(object, state) }
      end
    end

    private

    # Gives the values that +value+ leads to.
    def take_in(value)
      return [] unless Kernel === value
      return within_relation(value) if Models.relation?(value)
      return [] if @known.key?(value) || !Models.model?(value.class)

      take_in_record(value)
    end

    def take_in_record(record)
      state = @known[record] = copy(Variables.of(record))
      associations = state[:@association_cache].keep_if { |_, it| it.loaded? || targets(it).any? }.values
      (associations + [state[:@errors]]).compact.each { |part| keep_part(part) }
      associations.flat_map { |association| targets(association) }
    end

    def keep_part(part) = @parts[part] ||= copy_lists(Variables.of(part))

    def within_relation(relation)
      return [relation.proxy_association.owner] if relation.is_a?(::ActiveRecord::Associations::CollectionProxy)

      relation.loaded? ? relation.records : []
    end

    def targets(association) = [association.instance_variable_get(:@target)].flatten(1).compact

    # The tracker of changes belongs to one set of attributes, and Rails makes it again when it is needed.
    def copy(state)
      state.merge("@attributes": copy_attributes(state[:@attributes]), "@mutations_from_database": nil,
                  "@association_cache": state[:@association_cache].to_h.dup)
    end

    # An association keeps its records in lists, and so do a record's errors. A presenter may remember in a Hash.
    def copy_lists(state) = state.transform_values { |value| (value in Array | Hash | Set) ? value.dup : value }

    # Rails' own `deep_dup` would cast every value, so a render would no longer read them as a request does.
    def copy_attributes(set)
      return set if set.frozen?

      parts = Variables.of(set)
      set.class.allocate.tap { |twin| Variables.assign(twin, parts.merge(parts.slice(*VALUE_TABLES).deep_dup)) }
    end
  end
end

# frozen_string_literal: true

require_relative "models"

module Props
  # Which associations some records have loaded at one moment, so that they can forget those that they load later.
  # @api private
  class LoadedAssociations
    VARIABLE = :@association_cache

    def initialize
      @known = {}.compare_by_identity
    end

    # Takes in +value+ if it is a record or a loaded relation, with the records that those have loaded.
    def add(value)
      waiting = [value]
      waiting.concat(take_in(waiting.pop)) until waiting.empty?
    end

    # Runs the block while the records have only what they had at that moment.
    def rewound
      present = @known.keys.map { |record| [record, record.instance_variable_get(VARIABLE)] }
      begin
        @known.each { |record, associations| record.instance_variable_set(VARIABLE, associations.dup) }
        yield
      ensure
        present.each { |record, associations| record.instance_variable_set(VARIABLE, associations) }
      end
    end

    private

    # Gives the values that +value+ leads to.
    def take_in(value)
      return [] unless Kernel === value
      return within_relation(value) if Models.relation?(value)
      return [] if @known.key?(value) || !Models.model?(value.class) || !value.instance_variable_defined?(VARIABLE)

      filled = @known[value] = value.instance_variable_get(VARIABLE).select { |_, it| it.loaded? || targets(it).any? }
      filled.values.flat_map { |association| targets(association) }
    end

    def within_relation(relation)
      return [relation.proxy_association.owner] if relation.is_a?(::ActiveRecord::Associations::CollectionProxy)

      relation.loaded? ? relation.records : []
    end

    def targets(association) = [association.instance_variable_get(:@target)].flatten(1).compact
  end
end

# frozen_string_literal: true

module Props
  # Where ActiveRecord keeps a record's loaded associations. On a Rails that keeps them elsewhere, none is found.
  # @api private
  module AssociationStorage
    # What a collection's reader and its proxy call on the association.
    METHODS = %i[reader target load_target loaded? stale_target? find_target?].freeze

    NONE = {}.freeze

    class << self
      # The record or the Array that the reader +name+ would give with no query, or nil.
      def loaded_target(owner, name)
        association = associations(owner)[name]
        association.target if association&.loaded? && !association.stale_target?
      end

      def loaded_without_proxy?(owner, name)
        !loaded_target(owner, name).nil? && associations(owner)[name].instance_variable_get(:@proxy).nil?
      end

      # What the association +name+ holds, with no call that an application could have overridden.
      def held_by(owner, name) = associations(owner)[name]&.instance_variable_get(:@target)

      # The name of the association of +owner+ that holds +target+ itself.
      def name_of(owner, target) = associations(owner).each_key.find { |name| held_by(owner, name).equal?(target) }

      private

      def associations(owner) = (owner.instance_variable_get(:@association_cache) if Kernel === owner) || NONE
    end
  end
end

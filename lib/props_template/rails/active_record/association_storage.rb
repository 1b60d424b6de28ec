# frozen_string_literal: true

require_relative "../../stock/facts"
require_relative "../../stock/libraries"
require_relative "../../stock/stock"

module Props
  # Where ActiveRecord keeps a record's loaded associations. On a Rails that keeps them elsewhere, none is found.
  # @api private
  module AssociationStorage
    # What a collection's reader and its proxy call on the association.
    METHODS = %i[reader target load_target loaded? stale_target? find_target? size empty?].freeze

    # What a view calls on a proxy to walk or count it.
    PROXY_METHODS = %i[
      map each each_with_index records load_target to_a to_ary empty? blank? present? size length any?
    ].freeze

    NONE = {}.freeze

    class << self
      # The reflection that gives the records of the collection +name+, or nil. For a `has_and_belongs_to_many`, that
      # is the `has_many` that Rails makes of it.
      def collection(model, name)
        reflection = model._reflect_on_association(name)
        reflection if reflection&.collection?
      end

      # The same reflection, for a verdict that is to last only as long as it does.
      def relied_on(model, name) = Facts.ask(model, :_reflect_on_association, name)

      # Whether +name+ is the public reader that ActiveRecord generated for that association.
      def generated?(model, name)
        reader = Stock.find(model, name)
        Libraries.generated?(reader) && model.public_method_defined?(name) &&
          reader.source_location.first.end_with?("/associations/builder/association.rb")
      end

      def deprecated?(reflection) = [reflection.parent_reflection, *reflection.chain].any? { |it| it.try(:deprecated?) }

      def proxy?(object) = ActiveRecord::Associations::CollectionProxy === object

      # The modules that Rails has added to this one +proxy+.
      def extensions(proxy) = Stock.owner_of(proxy).ancestors.grep_v(Class) - proxy.class.ancestors

      # Whether +proxy+ gives the very +records+.
      def holds?(proxy, records) = proxy.to_a.map(&:__id__) == records.map(&:__id__)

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

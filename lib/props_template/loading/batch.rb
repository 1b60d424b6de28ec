# frozen_string_literal: true

require_relative "active_record/association_key"
require_relative "active_record/association_query"

module Props
  module Loading
    # One query's answers to what an association asks, by the owner's key. A subclass has `check` and `fetch`.
    # @api private
    class Batch
      LOOSE_KEYS = ["the database matches its keys more loosely than Ruby does, such as in any letter case",
                    "Store the key as its owner spells it."].freeze

      # +writes+ is the number of statements so far that may have changed rows.
      def initialize(association, groups, writes)
        @key = AssociationKey.new(association)
        @groups = groups
        @writes = writes
        @query = @question = @answers = nil
      end

      # Whether the owner's key is one that a batch can hold.
      def key?(association) = !@key.of(association.owner).nil?

      # The owner's key, and then that of each row of +group+ that may ask, with repeats.
      def keys_among(group, association, hits)
        values = group.values(@key.owner_column, association, hits, unloaded: only_for_unloaded?)
        keys = values.filter_map { |value| @key.from(value) }
        own = @key.of(association.owner)
        keys.include?(own) ? [own, *(keys if keys.size > 1)] : [own, *keys]
      end

      # Builds the query for +keys+, and refuses if it could give other answers than the owners' own queries.
      def prepare(association, keys)
        keys = @key.distinct(keys)
        @query = AssociationQuery.new(association, keys)
        check(@query)
        @question = @query.question
        @answers = keys.to_h { |key| [key, []] }
      end

      # Runs the query. Gives nil, or the cause and the remedy if its rows are of no use.
      def load(association, group) = fetch(@query, association, group)

      def answers?(association, writes)
        @writes == writes && @answers.key?(@key.of(association.owner)) && @question.asked_by?(association)
      end

      private

      def only_for_unloaded? = true

      # Takes pairs of a value and a row's key, and files each value under its owner. Gives what +load+ gives.
      def file(pairs) = (LOOSE_KEYS unless pairs.all? { |value, key| @answers[@key.in_row(key)]&.push(value) })

      def filed_for(association) = @answers[@key.of(association.owner)]
    end
  end
end

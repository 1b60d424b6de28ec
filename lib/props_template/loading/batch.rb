# frozen_string_literal: true

require_relative "../rails/active_record/association_key"
require_relative "../rails/active_record/association_query"
require_relative "../stock/checks"

module Props
  # One query's answers to what an association asks, by the owner's key. A subclass runs the query in `fetch`.
  # @api private
  class Batch
    include Checks

    LOOSE_KEYS = ["the database matches its keys more loosely than Ruby does, such as in any letter case",
                  "Store the key as its owner spells it."].freeze

    # +writes+ is the number of statements so far that may have changed rows.
    def initialize(association, groups, writes)
      @key = AssociationKey.new(association)
      @groups = groups
      @writes = writes
      @answers = @question = nil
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

    def load(association, keys, group)
      keys = @key.distinct(keys)
      query = AssociationQuery.new(association, keys)
      @question = query.question
      @answers = keys.to_h { |key| [key, []] }
      fetch(query, association, group)
      self
    end

    def answers?(association, writes)
      @writes == writes && @answers.key?(@key.of(association.owner)) && @question.asked_by?(association)
    end

    private

    def only_for_unloaded? = true

    # Files +value+ under the owner of a row that has +key+.
    def file(key, value) = (@answers[@key.in_row(key)] || refuse(*LOOSE_KEYS)) << value

    def filed_for(association) = @answers[@key.of(association.owner)]
  end
end

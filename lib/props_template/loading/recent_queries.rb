# frozen_string_literal: true

module Props
  module Loading
    # The records that the latest queries of an action or a view loaded. They are let go when that ends.
    # @api private
    class RecentQueries
      KEY = :props_template_queries

      # A query is forgotten once later ones have loaded this many records.
      CAPACITY = 2000

      def self.current = Thread.current[KEY]

      # Yields the present list, or a new one that lasts for the block.
      def self.noting
        return yield current if current

        begin
          yield Thread.current[KEY] = new
        ensure
          Thread.current[KEY] = nil
        end
      end

      # The models of those queries that had `preload` or `includes`, for `explain`.
      attr_reader :preloaded_models

      def initialize
        @lists = []
        @unindexed = []
        @index = {}.compare_by_identity
        @size = 0
        @preloaded_models = []
      end

      def add(records, has_preloads: false)
        return if records.size < 2 || records.first.equal?(@lists.last&.first)

        @preloaded_models |= [records.first.class.base_class] if has_preloads
        @lists << (records.frozen? ? records : records.dup)
        @unindexed << @lists.last
        @size += records.size
        forget_oldest while @size - @lists.first.size >= CAPACITY
      end

      # The records of up to +count+ queries, the largest first.
      def largest(count) = @lists.max_by(count, &:size)

      # The records that were loaded with +record+, or nil.
      def of(record)
        model = record.class.base_class
        while !@index.key?(record) && (position = @unindexed.rindex { |list| list.first.is_a?(model) })
          @unindexed.delete_at(position).then { |list| list.each { @index[_1] = list } }
        end
        @index[record]
      end

      private

      def forget_oldest
        list = @lists.shift
        @size -= list.size
        list.equal?(@unindexed.first) ? @unindexed.shift : list.each { |record| @index.delete(record) }
      end
    end
  end
end

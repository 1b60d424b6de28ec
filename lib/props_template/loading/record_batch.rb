# frozen_string_literal: true

require_relative "batch"
require_relative "group"
require_relative "row_group"

module Props
  module Loading
    # The rows of each owner. They become records at the owner's turn, and are groups for the associations below.
    # @api private
    class RecordBatch < Batch
      # Past these, a batch costs more than the queries that it saves. A `has_one` uses only its first row.
      MAX_ROWS = 50_000
      MAX_ROWS_FOR_ONE = 20

      TOO_LARGE = ["a batch of it has too many rows", "Narrow its scope, or page the loop."].freeze

      def answer(association)
        positions = filed_for(association)
        shares_parent?(positions, association) ? parent(positions, association) : records(positions, association)
      end

      private

      def check(query) = query.expect_rows

      def fetch(query, association, group)
        limit = association.reflection.collection? ? MAX_ROWS : MAX_ROWS_FOR_ONE * [@answers.size, 50].max
        @rows = query.rows(limit + 1)
        return TOO_LARGE if @rows.keys.size > limit

        file(@rows.keys.each_index.zip(@rows.keys)) || arrange(association.reflection, group.family)
      end

      def arrange(reflection, family)
        @answers.transform_values! { |positions| positions.first(1) } unless reflection.collection?
        @parents = ({} if reflection.belongs_to?)
        @sharers = Set.new.compare_by_identity
        @family = family
        @row_groups = row_groups
        @preloaded = (preload_all if @rows.preloads?)
        nil
      end

      # The group of each row, in the order of the owners.
      def row_groups
        @answers.values.flatten.each_slice(Group::SIZE).with_object([]) do |positions, groups|
          group = RowGroup.new(@family, @rows, positions)
          positions.each { |position| groups[position] = group }
        end
      end

      # An owner that asks again has been reloaded, and must not get back what was changed in memory.
      def shares_parent?(positions, association) = @parents && !positions.empty? && @sharers.add?(association.owner)

      # Owners share a parent, as they do after `preload`, unless it points back at one of them.
      def parent(positions, association)
        @parents.fetch(positions.first) do |position|
          records(positions, association).tap do |records|
            @parents[position] = records unless @rows.tied?(association, records.first)
          end
        end
      end

      def records(positions, association)
        return build(positions, association) unless @preloaded
        return preload(build(positions, association)) unless @preloaded.key?(positions.first)

        positions.map { |position| @preloaded.delete(position).tap { |record| @rows.adopt(association, record) } }
      end

      def build(positions, association)
        @rows.instantiating(positions.size) do
          positions.map do |position|
            record = @rows.record(position, association)
            @groups.add(record, @row_groups[position])
            record
          end
        end
      end

      # A scope's own `preload` needs all the records at once. Each is given out only one time.
      def preload_all
        positions = @answers.values.flatten
        positions.zip(preload(build(positions, nil))).to_h
      end

      def preload(records)
        @rows.preload(records)
        @groups.add_associated(records, @family)
        records
      end
    end
  end
end

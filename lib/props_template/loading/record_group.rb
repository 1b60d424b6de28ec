# frozen_string_literal: true

require_relative "active_record/loaded_records"
require_relative "group"

module Props
  module Loading
    # A group of records, such as those of a loop.
    # @api private
    class RecordGroup < Group
      def initialize(family, suggested:)
        super(family)
        @records = []
        @is_suggested = suggested
      end

      def suggested? = @is_suggested

      def full? = @records.size >= SIZE

      def <<(record) = tap { @records << record }

      # The value of +column+ in each record that may come to ask what +association+ asks.
      def values(column, association, hits, unloaded:)
        reflection = association.reflection
        records = hits.likely_readers(@records, association.owner).grep(reflection.active_record)
        records.reject! { |record| LoadedRecords.loaded?(record, reflection.name) } if unloaded
        if reflection.polymorphic?
          type = association.owner[reflection.foreign_type]
          records.select! { |record| read(record, reflection.foreign_type) == type }
        end
        records.map { |record| read(record, column) }
      end

      private

      # A record that was selected without the column raises only at its own turn.
      def read(record, column) = record._read_attribute(column) { nil }
    end
  end
end

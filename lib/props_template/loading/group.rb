# frozen_string_literal: true

require_relative "active_record/loaded_records"

module Props
  module Loading
    # Rows that are loaded for together. A subclass gives the values of a column in those that may come to ask.
    # @api private
    class Group
      # SQLite before 3.32 takes 999 bound values, and a scope needs some of its own.
      SIZE = 900

      # What the groups that came from one collection share. They are forgotten together.
      Family = Struct.new(:last_used, :has_associated)

      # What a group has had for one Place: its batches, newest first, and how often it asked in vain.
      Tries = Struct.new(:batches, :failures)

      attr_reader :family

      def initialize(family)
        @family = family
        @tries = {}.compare_by_identity
      end

      def tries(place) = @tries[place] ||= Tries.new([], 0)

      # Records, such as those of a loop.
      class OfRecords < Group
        def initialize(family, records)
          super(family)
          @records = records
        end

        # A record that was selected without the column raises only at its own turn.
        def values(column, association, hits, for_loaded:)
          reflection = association.reflection
          records = hits.likely_readers(@records, association.owner).grep(reflection.active_record)
          records.reject! { LoadedRecords.associations(_1)[reflection.name]&.loaded? } unless for_loaded
          records.map { |record| record._read_attribute(column) { nil } }
        end
      end

      # The rows that one batch loaded, whether or not they have become records.
      class OfRows < Group
        def initialize(family, rows, positions)
          super(family)
          @rows = rows
          @positions = positions
        end

        def values(column, *, **) = @rows.values(column, @positions)
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../active_record/loaded_records"

module Props
  module Loading
    # Rows that came together, as a source of guesses. They are read as the database gave them, so that no type casts a
    # value before its turn and none of the application's code runs.
    # @api private
    class Rows
      NONE = {}.freeze
      MAX_RANGE = 100_000

      # The text in each row, and the rows that have each text.
      Column = Struct.new(:texts, :positions)

      class << self
        # The rows of a result.
        def of_result(table, columns, rows) = new(table, columns.each_with_index.to_h, rows)

        # A collection of records, or else of Hashes, Arrays or values. nil for anything else.
        def of_collection(items, hits)
          records = LoadedRecords.among(items)
          return of_values(items) if records.empty?

          rows = records.map { |record| LoadedRecords.raw_values(record) || NONE }
          samples = records.each_index.uniq { |at| records[at].class }
          names = samples.flat_map { |at| rows[at].keys }.to_h { [_1, _1] }
          new(records.first.class.table_name, names, rows) { |at| hits.hit?(records[at]) }
        end

        private

        def elements(items)
          is_short_range = Range === items && [items.begin, items.end].all?(Integer) && items.size <= MAX_RANGE
          is_short_range || (items in Array | Set) ? items.to_a : []
        end

        def of_values(items)
          rows = elements(items).map { |item| (item in Hash | Array) ? item : [item] }
          return if rows.empty?

          keys = Hash === rows.first ? rows.first.keys.select { _1 in String | Symbol } : rows.first.each_index
          new(nil, keys.to_h { [_1.to_s, _1] }, rows.grep(rows.first.class))
        end
      end

      # Those of their table, which may be nil, and of their columns.
      attr_reader :table, :names

      # +keys+ has the key of each column in a row, by its name. The block says if the row at a position hit the cache.
      def initialize(table, keys, rows, &is_hit)
        @table = table
        @keys = keys
        @names = keys.keys
        @rows = rows
        @is_hit = is_hit
        @columns = {}
      end

      def size = @rows.size

      # The block gives the text for a value. Rails' own rows take no default for `fetch`.
      def column(name)
        @columns[name] ||= begin
          key = @keys[name]
          texts = @rows.map { |row| yield row.fetch(key) { nil } } # rubocop:disable Style/RedundantFetchBlock
          Column.new(texts, texts.each_index.group_by { |at| texts[at] })
        end
      end

      # The positions that will probably ask after +position+. If that one hit the cache, the other hits ask too.
      def after(position, wraps:)
        positions = [*position + 1...size, *(0...position if wraps)]
        @is_hit.nil? || @is_hit.call(position) ? positions : positions.reject(&@is_hit)
      end
    end
  end
end

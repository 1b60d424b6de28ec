# frozen_string_literal: true

module Props
  module Loading
    # The records whose cache entries were found. Their code will probably not run, so nothing is loaded for them.
    # @api private
    class CacheHits
      # A stream forgets its earlier rows.
      CAPACITY = 10_000

      # How often a record that had hit has missed under another key.
      attr_reader :reversals

      def initialize
        @has_hit = {}.compare_by_identity
        @reversals = 0
      end

      # A record is a hit until a key that holds it misses.
      def note(key, is_hit)
        return key.each { |part| note(part, is_hit) } if Array === key
        return if key in String | Symbol | Numeric | nil

        @has_hit.shift if @has_hit.size >= CAPACITY
        @reversals += 1 if !is_hit && @has_hit[key]
        @has_hit[key] = is_hit && @has_hit.fetch(key, true)
      end

      def hit?(record) = @has_hit.fetch(record, false)

      # Those of +records+ to load for when +owner+ needs something. If it is a hit itself, the hits need it too.
      def likely_readers(records, owner = nil)
        @has_hit.empty? || @has_hit[owner] ? records : records.reject { |record| @has_hit[record] }
      end
    end
  end
end

# frozen_string_literal: true

module Props
  module Loading
    # The records whose cache entries were found. Their code will probably not run, so nothing is loaded for them.
    # @api private
    class CacheHits
      # A stream forgets its earlier rows.
      CAPACITY = 10_000

      def initialize
        @has_hit = {}.compare_by_identity
      end

      # +entries+ pairs each key with its entry, or with nil.
      def note_all(entries)
        @has_hit.clear if @has_hit.size + entries.size > CAPACITY
        entries.each { |key, entry| note_key(key, entry) }
      end

      def note(key, entry)
        @has_hit.clear if @has_hit.size >= CAPACITY
        note_key(key, entry)
      end

      # Those of +records+ to load for when +owner+ needs something. If it is a hit itself, the hits need it too.
      def likely_readers(records, owner)
        @has_hit.empty? || @has_hit[owner] ? records : records.reject { |record| @has_hit[record] }
      end

      private

      # A record is a hit until a key that holds it misses.
      def note_key(key, entry)
        return key.each { |part| note_key(part, entry) } if Array === key

        @has_hit[key] = !entry.nil? && @has_hit.fetch(key, true)
      end
    end
  end
end

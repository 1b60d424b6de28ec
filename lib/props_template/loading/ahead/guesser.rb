# frozen_string_literal: true

require "set"

module Props
  module Loading
    # Finds where the values of a repeated statement come from, and makes the statements that the next rows would send.
    #
    # Say that `likes.post_id = 9` follows `likes.post_id = 4`. Some KnownRows have 4 and 9 in one column, and those of
    # the table `posts` are tried first. Their later rows give the guesses. The other values stay as they are.
    # @api private
    class Guesser
      # A column with no name may be a key too.
      KEY = /\Aid\z|_id\z|\A\d*\z/

      # A number this small is in many columns by chance, so the names must fit too.
      SMALL = /\A(\d{1,3}|true|false)\z/

      # With +is_eager+, names need not fit. The block gives the text that the database would get for a value, or nil.
      def initialize(known_rows, statement, is_eager:, &text)
        @known_rows = known_rows.all
        @statement = statement
        @is_eager = is_eager
        @text = text
        @compared = Hash.new { |all, slot| all[slot] = statement.compared_with(slot) }
        @fits = Hash.new { |all, (rows, slot)| all[[rows, slot]] = names_by_fit(rows, *@compared[slot]) }
      end

      # Yields each way to explain how the statement differs from one of the +earlier+ ones, the likeliest first. The
      # block gets the values that stay, and an Enumerator of statements.
      def each_way(earlier)
        pairs = earlier.map { |other| [changed_slots(other), other] }.reject { |slots, _| slots.empty? }
        pairs.sort_by.with_index { |(slots, _), age| [slots.size, age] }.each do |slots, other|
          rows_for(slots).each do |rows|
            statements = coming_statements(rows, slots, other)
            yield pattern(slots), statements if statements
          end
        end
      end

      private

      def changed_slots(other) = @statement.values.each_index.reject { @statement.values[_1] == other.values[_1] }

      def pattern(slots) = @statement.values.map.with_index { |value, slot| value unless slots.include?(slot) }

      def rows_for(slots)
        return @known_rows if @known_rows.one?

        tables = slots.filter_map { |slot| @compared[slot].last[/(.+)_id\z/, 1]&.pluralize }
        @known_rows.partition { |rows| rows.table&.end_with?(*tables) }.flatten(1)
      end

      # nil unless +rows+ has the values of both statements.
      def coming_statements(rows, slots, other)
        earlier, present = [other, @statement].map { |statement| statement.values.values_at(*slots).map(&:to_s) }
        columns = slots.zip(earlier, present).map { |slot, *texts| column_with(rows, slot, texts) || (return nil) }
        from, to = [earlier, present].map { |texts| position(columns, texts) || (return nil) }
        enum_for(:each_statement, rows.after(to, wraps: from > to), columns, slots)
      end

      def each_statement(positions, columns, slots)
        seen = Set.new
        positions.each do |position|
          texts = texts_at(columns, position)
          statement = (@statement.with(slots, texts) if texts.all? && seen.add?(texts))
          yield statement if statement
        end
      end

      def position(columns, texts) = columns.first.positions[texts.first].find { texts_at(columns, _1) == texts }

      def texts_at(columns, position) = columns.map { |column| column.texts[position] }

      def column_with(rows, slot, texts)
        fitting, others = @fits[[rows, slot]]
        names = @is_eager || !texts.all?(SMALL) ? fitting + others : fitting
        name = names.find { |it| texts.all? { |text| rows.column(it, &@text).positions.key?(text) } }
        rows.column(name, &@text) if name
      end

      # For `likes.post_id`, the names that fit are `post_id`, `id` and any other key, in that order. For `posts.id`,
      # they are `post_id`, any other key, and the `id` of a post.
      def names_by_fit(rows, table, column)
        own = column == "id" ? "_#{table.singularize}_id" : "_#{column}"
        keys = column.match?(KEY) ? rows.names.grep(KEY).partition { (_1 == "id") != (column == "id") }.flatten : []
        keys.delete("id") if column == "id" && [table, rows.table].compact_blank.uniq.many?
        fitting = rows.names.select { |name| name != "id" && own.end_with?("_#{name}") } | keys
        [fitting, rows.names - fitting]
      end
    end
  end
end

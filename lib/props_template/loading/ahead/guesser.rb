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

      # Where the values in some slots come from: the table of the rows, and a column for each slot.
      Source = Struct.new(:slots, :table, :names)

      # With +is_eager+, names need not fit. The block gives the text that the database would get for a value, or nil.
      def initialize(known_rows, statement, is_eager:, &text)
        @known_rows = known_rows
        @all_rows = known_rows.all
        @statement = statement
        @is_eager = is_eager
        @text = text
        @compared = Hash.new { |all, slot| all[slot] = statement.compared_with(slot) }
        @fits = Hash.new { |all, (rows, slot)| all[[rows, slot]] = names_by_fit(rows, *@compared[slot]) }
      end

      # Yields each likely Source, with an Enumerator of its statements. The first may be +known+ from an earlier
      # request. Any other explains how the statement differs from one of the +earlier+ ones.
      def each_source(known, earlier, &)
        recall(known, &) if known
        pairs = earlier.map { |other| [changed_slots(other), other] }.reject { |slots, _| slots.empty? }
        pairs.sort_by.with_index { |(slots, _), age| [slots.size, age] }.each do |slots, other|
          rows_for(slots).each { |rows| explain(rows, slots, other, &) }
        end
      end

      private

      def changed_slots(other) = @statement.values.each_index.reject { @statement.values[_1] == other.values[_1] }

      def rows_for(slots)
        tables = slots.filter_map { |slot| @compared[slot].last[/(.+)_id\z/, 1]&.pluralize }
        @all_rows.partition { |rows| rows.table&.end_with?(*tables) }.flatten(1)
      end

      def recall(source, &)
        @all_rows.each do |rows|
          follow(rows, source, @statement, &) if rows.table == source.table && (source.names - rows.names).empty?
        end
      end

      def explain(rows, slots, other, &)
        names = slots.map { |slot| name_with(rows, slot, [other, @statement].map { _1.values[slot].to_s }) }
        follow(rows, Source.new(slots, rows.table, names), other, &) if names.all?
      end

      # It yields only if +rows+ has the values of both statements.
      def follow(rows, source, other)
        columns = source.names.map { |name| rows.column(name, &@text) }
        from, to = [other, @statement].map { |it| position(columns, it.values.values_at(*source.slots).map(&:to_s)) }
        return unless from && to

        positions = rows.after(to, wraps: from > to || !@known_rows.walked?(rows))
        yield source, enum_for(:each_statement, positions, columns, source.slots)
      end

      def each_statement(positions, columns, slots)
        seen = Set.new
        positions.each do |position|
          texts = texts_at(columns, position)
          statement = (@statement.with(slots, texts) if texts.all? && seen.add?(texts))
          yield statement if statement
        end
      end

      def position(columns, texts) = columns.first.positions[texts.first]&.find { texts_at(columns, _1) == texts }

      def texts_at(columns, position) = columns.map { |column| column.texts[position] }

      def name_with(rows, slot, texts)
        fitting, others = @fits[[rows, slot]]
        names = @is_eager || !texts.all?(SMALL) ? fitting + others : fitting
        names.find { |name| texts.all? { |text| rows.column(name, &@text).positions.key?(text) } }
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

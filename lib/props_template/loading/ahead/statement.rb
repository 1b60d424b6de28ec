# frozen_string_literal: true

require_relative "../../rails/active_record/harmless_sql"

module Props
  module Loading
    # The SQL of a query and its bound values. Two statements have the same shape if only their values differ, whether
    # those are bound or are written in the SQL. Each value is in a slot:
    #
    #   Statement.new("SELECT * FROM tags WHERE name = 'it''s' AND id = $1 LIMIT 5", [7]).values  # => ["it's", 5, 7]
    # @api private
    class Statement
      # A longer one is not worth reading. It is a list of keys, as a preload sends.
      MAX_BYTES = 10_000
      MAX_BINDS = 100

      # What is no value: plain text, a quoted name, a comment, the digits of a word, a decimal or `$1`, or an operator.
      COMMENT = %r{/\*.*?\*/|#{HarmlessSql::LINE_COMMENT}}m
      OTHER = %r{[^'"/\d-]++|"[^"]*+"|#{COMMENT}|(?<=[[:word:]$.])\d++|\d++(?=[[:word:].])|[/-]}
      PIECE = /\G((?:#{OTHER})*+)((?:'[^']*')+|\d+|\z)/

      # A number with a sign could make `--` with the text before it.
      DIGITS = /\A\d{1,18}\z/

      # A larger number has another type in SQL, and so may the result.
      MAX_INT4 = (2**31) - 1

      # The column that a value is compared with, and its table, at the end of the SQL before that value.
      COMPARED = /\b(?:(\w++)"?\."?)?(\w++)"?[\s)]*+(?:[<>!=]++|(?:not\s)?(?:in|like|ilike)\b)[\s(]*+\z/i
      MAX_NAMES = 140
      FROM = /\bfrom\s+(?:"?\w+"?\.)?"?(\w+)/i

      def self.text?(string) = string.ascii_only? || (string.encoding == Encoding::UTF_8 && string.valid_encoding?)

      attr_reader :sql, :binds

      def initialize(sql, binds)
        @sql = sql
        @binds = binds
        @pieces = @shape = @literals = @values = @copied_binds = nil
      end

      # With a backslash or a backtick, the database may see other values than PIECE does. A lone quote stops it.
      def readable?
        @sql.bytesize <= MAX_BYTES && @binds.size <= MAX_BINDS && Statement.text?(@sql) &&
          !@sql.include?("\\") && !@sql.include?("`") && pieces.dig(-1, 1) == ""
      end

      def shape = @shape ||= pieces.map(&:first)

      def values = @values ||= literals.map { _1.start_with?("'") ? _1[1...-1].gsub("''", "'") : _1.to_i } + @binds

      def table = @sql[FROM, 1]

      # The names of the table and the column that the value in +slot+ is compared with. Either may be empty.
      def compared_with(slot)
        before = slot < literals.size ? pieces[slot].first : @sql.partition("$#{slot - literals.size + 1}").first
        before.last(MAX_NAMES).match(COMPARED)&.captures&.map(&:to_s) || ["", ""]
      end

      # This statement with +texts+ in +slots+, each as the kind of value that it replaces. nil if one cannot be that.
      def with(slots, texts)
        new_literals = literals.dup
        new_binds = copied_binds.dup
        slots.zip(texts) do |slot, text|
          position = slot - literals.size
          value = position.negative? ? literal(text, slot) : bound(text, slot)
          return nil if value.nil?

          position.negative? ? new_literals[slot] = value : new_binds[position] = value
        end
        Statement.new(new_literals == literals ? @sql : shape.zip(new_literals).join, new_binds)
      end

      private

      # Pairs of some SQL and the value after it. The last has no value.
      def pieces
        @pieces ||= @sql.scan(PIECE).tap { |pairs| pairs.pop if pairs.dig(-2, 1) == "" } # The end matched twice.
      end

      def literals = @literals ||= pieces[...-1].map(&:last)

      # The application may change a String that it has bound.
      def copied_binds = @copied_binds ||= @binds.deep_dup

      def literal(text, slot)
        former = values[slot]
        return (text if text.match?(DIGITS) && (text.to_i > MAX_INT4) == (former > MAX_INT4)) if Integer === former

        "'#{text.gsub("'", "''")}'" unless text.include?("\\")
      end

      def bound(text, slot)
        case values[slot]
        when String then text
        when Integer then Integer(text, 10, exception: false)
        when Float then Float(text, exception: false)
        when true, false then { "true" => true, "false" => false }[text]
        end
      end
    end
  end
end

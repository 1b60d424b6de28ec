# frozen_string_literal: true

module Props
  # Tells the statements that are known to leave a database session as they found it. Any other may have changed it.
  # @api private
  module HarmlessSql
    # Without the space, MySQL reads two minus signs.
    LINE_COMMENT = /--[ \t][^\r\n]*+(?=\r?\n|\z)/

    # Text, bytes, quoted names and comments. Another backslash, a dollar quote or a comment that MySQL runs stays.
    INERT = %r{'[^'\\]*'|'\\x\h*'|"[^"\\]*"|`[^`]*`|/\*(?!M?!)(?:(?!/\*).)*?\*/|#{LINE_COMMENT}}m

    VERBS = %w[select with insert update delete values show explain begin commit rollback savepoint release].freeze
    COMMAND = /\A[\s(]*(?:#{VERBS.join("|")})\b/i

    # Its table stands before a bracket, and is no call.
    INSERT = /\A\s*insert\s+into\s+[\w.?]+\s*\(/i

    # Variables, several statements, text that may run, and a SELECT into a new table.
    SUSPECT = %r{[;'"\\]|(?<![<@])@[\w@]|\$\w*\$|/\*|--|\A[\s(]*select\b.*\binto\b}im

    CALL = /([\w.]+|\?)\s*\(/

    # The keywords that stand before a bracket, and the functions that change nothing.
    WORDS = %w[
      abs all and any array array_agg as avg between by case cast ceil char_length coalesce concat conflict count date
      date_trunc distinct else except exists extract filter floor from greatest group_concat having ifnull ilike in
      intersect is join json_agg json_extract jsonb_agg key lateral least length like limit lower max min not now nullif
      offset on or over rank returning round row_number select set string_agg strftime substr substring sum then
      to_tsquery to_tsvector trim ts_rank union unnest upper using values when where
    ].to_h { |word| [word, true] }.freeze

    # Rails names its own bookkeeping so, and also its change of the search path.
    OWN_NAME = "SCHEMA"
    SWITCH = /search_path\s+(?:to|=)|\A\s*use\b|\brole\b|authorization|set_config/i

    READ = /\A[\s(]*(?:select|with|values|show)\b/i

    # A lock may wait for another connection's write, which later reads must see.
    WRITE_OR_LOCK = /\b(?:insert|update|delete|merge|(?:for|key|in)\s+share)\b/i

    # Solid Cache writes while a view renders, but only to a table that no view reads.
    CACHE_WRITE = %r{\A\s*(?:/\*.*?\*/\s*)?(?:insert\s+into|delete\s+from|update)\s+["`]solid_cache_entries["`]}im

    class << self
      def match?(sql, name) = name == OWN_NAME ? !sql.b.match?(SWITCH) : harmless?(bare(sql))

      # Whether every query gives the same rows after this statement as before it. A COMMIT may end a `SET LOCAL`.
      def plain_read?(sql, name)
        return match?(sql, name) if name == OWN_NAME

        words = bare(sql)
        (words.match?(READ) && harmless?(words) && !words.match?(WRITE_OR_LOCK)) || sql.b.match?(CACHE_WRITE)
      end

      private

      def bare(sql) = sql.b.gsub(INERT) { |inert| inert.start_with?("/*", "--") ? " " : "?" }.sub(INSERT, "insert ")

      def harmless?(bare)
        bare.match?(COMMAND) && !bare.match?(SUSPECT) && bare.scan(CALL).all? { |(word)| WORDS.key?(word.downcase) }
      end
    end
  end
end

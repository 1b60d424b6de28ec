# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What the common methods of nil, Strings, numbers and times give, and the conversions that any object has.
    # @api private
    module ScalarMethods
      def self.table(groups) = groups.flat_map { |value, names| names.split.product([value]) }.to_h.freeze

      # These mean one thing wherever they are defined, so they hold for an unknown receiver too.
      ANY = table(
        Value::STRING => "httpdate inspect iso8601 join rfc2822 rfc3339 strftime to_formatted_s to_fs to_json " \
                         "to_query to_s to_sentence to_str xmlschema",
        Value::INTEGER => "length to_i", Value::FLOAT => "to_f", [:decimal] => "to_d", [:symbol] => "to_sym",
        Value::BOOLEAN => "! != == all? any? blank? empty? end_with? eql? equal? even? exclude? has_key? in? " \
                          "include? instance_of? is_a? key? kind_of? many? match? negative? nil? none? odd? one? " \
                          "positive? present? respond_to? start_with? zero?"
      )

      COMPARISONS = table(Value::BOOLEAN => "< <= > >= between? after? before? future? past? today?")

      TEXT = table(
        Value::STRING => "% * + camelize capitalize center chomp chop dasherize delete delete_prefix delete_suffix " \
                         "demodulize downcase first gsub html_safe humanize last ljust lstrip parameterize pluralize " \
                         "remove reverse rjust rstrip singularize squeeze squish strip sub swapcase titlecase " \
                         "titleize to_param tr truncate truncate_words underscore upcase upcase_first",
        Value::INTEGER => "bytesize count size", Value::STRING + Value::NOTHING => "[] slice",
        Value.list(Value::STRING) => "chars lines split"
      )

      CALENDAR = table(
        Value::INTEGER => "cweek day hour mday min mon month sec usec wday yday year", [:date] => "to_date",
        [:time] => "beginning_of_day end_of_day getlocal getutc in_time_zone localtime to_datetime to_time utc"
      )

      UNCHANGED = %w[as_json clone dup freeze itself].freeze
      SAME_CALENDAR = /\A((beginning|end)_of_(week|month|quarter|year)|change|tomorrow|yesterday)\z/

      # Each takes over in a sum with any before it.
      NUMBERS = %i[integer float ratio decimal].freeze

      class << self
        def call(option, name, arguments)
          return of_nil(name) if option == Value::NULL
          return Value::UNKNOWN if name == "as_json" && !(Value.widened(option) in :string | :integer | :boolean)
          return [option] if UNCHANGED.include?(name)
          return Value.union([option], Value::NOTHING) if name == "presence"

          of_kind(Value.widened(option), name, arguments) || ANY.fetch(name, Value::UNKNOWN)
        end

        private

        # A method that nil lacks raises, and so gives no value.
        def of_nil(name)
          return Value::NOTHING if [*UNCHANGED, "presence", "to_param"].include?(name)
          return Value.tuple([]) if name == "to_a"

          nil.respond_to?(name) ? ANY.fetch(name, Value::UNKNOWN) : []
        end

        def of_kind(kind, name, arguments)
          case kind
          when :string then TEXT[name] || COMPARISONS[name]
          when :time, :date then CALENDAR[name] || COMPARISONS[name] || ([kind] if name.match?(SAME_CALENDAR))
          when *NUMBERS then of_number(kind, name, arguments) || COMPARISONS[name]
          end
        end

        def of_number(kind, name, arguments)
          case name
          when "abs", "-@" then [kind]
          when "round", "floor", "ceil", "truncate" then rounded(kind, arguments)
          when "+", "-", "*", "/", "%" then arithmetic(kind, name, arguments.first)
          when "fdiv" then [:ratio]
          when "to_f" then [kind == :ratio ? :ratio : :float]
          end
        end

        # A Float or a decimal that is rounded to no digits becomes an Integer.
        def rounded(kind, arguments)
          return Value::INTEGER if arguments.empty? || kind == :integer

          Value.object(arguments.first) { nil }.then { |digits| [kind] if digits.is_a?(Integer) && digits.positive? }
        end

        def arithmetic(kind, operator, operand)
          Value.map(Value.present(operand.to_a)) do |option|
            ranks = [kind, Value.widened(option)].map { |it| NUMBERS.index(it) }
            next Value::UNKNOWN unless ranks.all?

            result = NUMBERS[ranks.max]
            divides_by_zero?(operator, option) ? quotient(result) : [result]
          end
        end

        def divides_by_zero?(operator, option) = (operator in "/" | "%") && !(option in Value::Literal[1..])

        # JSON has null for NaN and for an infinity.
        def quotient(kind) = { integer: Value::INTEGER, decimal: Value::UNKNOWN }.fetch(kind, [:ratio])
      end
    end
  end
end

# frozen_string_literal: true

require "bigdecimal"
require "date"
require_relative "../model/value"

module Props
  module Types
    # What the common methods of nil, Strings, numbers and times give, and the few that hold for any object.
    # @api private
    module ScalarMethods
      # Ruby and Rails ask these of every object. Any other name proves nothing: `length` may be a column.
      ANY = Value.table(
        Value::STRING => "inspect to_json to_query to_s to_str", Value::INTEGER => "to_i", Value::FLOAT => "to_f",
        [:decimal] => "to_d", [:symbol] => "to_sym",
        Value::BOOLEAN => "! != == blank? eql? equal? in? instance_of? is_a? kind_of? nil? present? respond_to?"
      )

      COMPARISONS = Value.table(Value::BOOLEAN => "< <= > >= between? after? before? future? past? today?")

      TEXT = Value.table(
        Value::STRING => "% * + camelize capitalize center chomp chop classify dasherize delete delete_prefix " \
                         "delete_suffix demodulize downcase encode first force_encoding gsub html_safe humanize last " \
                         "ljust lstrip parameterize pluralize remove reverse rjust rstrip scrub singularize squeeze " \
                         "squish strip sub swapcase titlecase titleize to_param tr truncate truncate_words " \
                         "underscore upcase upcase_first",
        Value::INTEGER => "bytesize count length size", Value.optional(Value::STRING) => "[] slice",
        Value::BOOLEAN => "empty? end_with? ends_with? exclude? include? match? start_with? starts_with?",
        Value.list(Value::STRING) => "chars lines split", Value.optional(Value::INTEGER) => "=~ index",
        Value.optional([:date]) => "to_date"
      )

      # A DateTime is written as a time, but reckons as a date.
      DATE_TIME = %i[time date].freeze

      CALENDAR = Value.table(
        Value::INTEGER => "cweek day hour mday min mon month sec usec wday yday year", [:date] => "to_date",
        [:time] => "ago beginning_of_day end_of_day getlocal getutc in_time_zone localtime midnight since " \
                   "to_time utc",
        DATE_TIME => "to_datetime",
        Value::STRING => "httpdate rfc2822 strftime to_formatted_s to_fs", [:time_text] => "rfc3339"
      )

      NUMBER = Value.table(
        Value::BOOLEAN => "even? finite? negative? odd? positive? zero?", Value::STRING => "ordinalize to_fs",
        [:ratio] => "fdiv", Value::INTEGER => "div",
        [:duration] => "day days hour hours minute minutes month months second seconds week weeks year years"
      )

      DURATION = Value.table([:time] => "ago from_now", Value::FLOAT => "in_days in_hours in_minutes")

      UNCHANGED = %w[as_json clone dup freeze itself].freeze
      SAME_CALENDAR = /\A((beginning|end)_of_(week|month|quarter|year)|(next|prev)_(day|month|year)|change|tomorrow|
                         yesterday)\z/x

      # Each takes over in a sum with any before it.
      NUMBERS = %i[integer float ratio decimal].freeze

      CLASSES = {
        string: [String], symbol: [Symbol], integer: [Integer], float: [Float], ratio: [Float], decimal: [BigDecimal],
        time: [Time], date: [Date], boolean: [TrueClass, FalseClass]
      }.freeze

      class << self
        # nil for a method that is not known.
        def call(option, name, arguments)
          return of_nil(name) if option == Value::NULL
          return [] if lacks?(Value.widened(option), name)
          return if name == "as_json" && !(Value.widened(option) in :string | :integer | :boolean)
          return [option] if UNCHANGED.include?(name) || (name == "to_s" && Value::TEXTS.include?(option))
          return Value.optional(Value.truthy([option])) if name == "presence"

          of_kind(Value.widened(option), name, arguments)
        end

        def of_any(name) = ANY.fetch(name, Value::UNKNOWN)

        # The classes that +option+ may have, or none if it is no scalar.
        def classes(option) = CLASSES.fetch(Value.widened(option), [])

        private

        # Such a call raises. A String or a time may be of a subclass that has more methods.
        def lacks?(kind, name)
          (kind in :boolean | :integer | :float | :symbol) && CLASSES[kind].none? { _1.method_defined?(name) }
        end

        # A method that nil lacks raises, and so gives no value.
        def of_nil(name)
          return Value::NOTHING if [*UNCHANGED, "presence", "to_param"].include?(name)
          return Value.tuple([]) if name == "to_a"
          return Value.dict({}) if name == "to_h"

          nil.respond_to?(name) ? of_any(name) : []
        end

        def of_kind(kind, name, arguments)
          case kind
          when :string then TEXT[name] || COMPARISONS[name]
          when :time, :date then of_calendar(kind, name, arguments) || COMPARISONS[name]
          when :duration then DURATION[name] || COMPARISONS[name]
          when *NUMBERS then of_number(kind, name, arguments) || COMPARISONS[name]
          end
        end

        def of_calendar(kind, name, arguments)
          case name
          when "iso8601" then [kind == :date ? :date_text : :time_text]
          when "xmlschema" then kind == :date ? Value::STRING : [:time_text]
          when "+", "-" then Value.map(Value.present(arguments.first.to_a)) { |it| moved(kind, Value.widened(it)) }
          else name.match?(SAME_CALENDAR) ? [kind] : CALENDAR[name]
          end
        end

        # Hours make a time of a date. The days between two dates are a Rational.
        def moved(kind, operand)
          case [kind, operand]
          in [:time, :duration | :integer | :float] | [:date, :integer] then [kind]
          in [:date, :duration] then %i[date time]
          in [:time, :time] then Value::FLOAT
          else Value::UNKNOWN
          end
        end

        def of_number(kind, name, arguments)
          case name
          when "abs", "-@" then [kind]
          when "round", "floor", "ceil", "truncate" then rounded(kind, arguments)
          when "+", "-", "*", "/", "%" then arithmetic(kind, name, arguments.first)
          when "to_f" then [kind == :ratio ? :ratio : :float]
          else NUMBER[name]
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

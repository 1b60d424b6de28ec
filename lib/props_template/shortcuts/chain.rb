# frozen_string_literal: true

require_relative "../stock/checks"

module Props
  # The calls that a view makes on a record to get one value, as the compiler spells them: `total.to_f`,
  # `due_on&.iso8601`, `created_at.utc.iso8601(3)`, `paid?` or `[currency]`.
  # @api private
  class Chain
    include Checks

    FORM = /\A(?<index>\[)?(?<attribute>\w+)\]?(?<query>\?)?(?<calls>.*)\z/
    CALLS = /\A(?<utc>&?\.utc)?(?:&?\.(?<target>to_[ifs]|iso8601)(?:\((?<digits>\d)\))?)?\z/

    # The reader gives an object that the database's value equals, so the binding calls the method on that.
    AS_OBJECTS = %i[integer counter whole float text uuid enum].freeze

    QUERYABLE = %i[integer counter whole float text uuid boolean decimal time].freeze

    TO_S_HAS_FORMATS = ActiveSupport.version < Gem::Version.new("7.1")

    def self.reader(name) = new(name)

    def self.parse(text)
      return new(text) unless text.match?(/\W/)

      parts = FORM.match(text)
      new(parts[:attribute].to_sym, (:index if parts[:index]) || (:query if parts[:query]), parts[:calls])
    end

    attr_reader :attribute

    def initialize(attribute, form = nil, calls = "")
      @attribute = attribute
      @form = form
      @calls = calls
    end

    def index? = @form == :index

    def query? = @form == :query

    # What `Conversion::new` in the binding takes, for a column of +kind+.
    def conversion(kind)
      return plain_conversion(kind.first) if @calls.empty?

      calls = (CALLS.match(@calls) unless query?) or unsupported
      passes_nil = !@calls.match?(/(?<!&)\./)
      [target(kind, calls), calls[:digits].to_i, !calls[:utc].nil?, passes_nil]
    end

    private

    def plain_conversion(kind)
      unsupported if query? && !QUERYABLE.include?(kind)
      [query? ? :query : :same, 0, false, true]
    end

    def target(kind, calls)
      name = calls[:target]&.to_sym
      return time_target(name, zoned: kind[1]) if kind.first == :time

      unsupported if calls[:utc] || calls[:digits]
      case [kind.first, name]
      in [:decimal, :to_i | :to_f | :to_s] then decimal_target(name)
      in [:date, :iso8601 | :to_s] then date_target(name)
      in [_, :to_i | :to_f | :to_s] if AS_OBJECTS.include?(kind.first) then name
      else unsupported
      end
    end

    def time_target(name, zoned:)
      expect_no_default_format(Time) if name == :to_s
      steps = name == :to_s ? %i[strftime formatted_offset] : %i[xmlschema]
      types = zoned ? [ActiveSupport::TimeWithZone, Time] : [Time]
      types.each { |type| expect_stock(type, :utc, name || :as_json, *steps) }
      name || :same
    end

    # The two give the same text as `as_json`.
    def decimal_target(name)
      expect_stock_throughout(BigDecimal, name)
      name == :to_s ? :same : name
    end

    def date_target(name)
      expect_stock(Date, name)
      expect_no_default_format(Date) if name == :to_s
      :same
    end

    def expect_no_default_format(type)
      return unless TO_S_HAS_FORMATS && type::DATE_FORMATS.key?(:default)

      refuse("#{type}::DATE_FORMATS has a default format", "Use iso8601 in place of to_s.")
    end

    def unsupported
      refuse("#{attribute}#{"?" if query?}#{@calls} has no native form for this type",
             "Write the attribute itself, or use to_i, to_f or iso8601.")
    end
  end
end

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
    CALL = /(&)?\.(\w+)(?:\((\d)\))?/

    # The reader gives an object that the database's value equals, so the binding calls the method on that.
    AS_OBJECTS = %i[integer counter whole float text uuid enum].freeze

    QUERYABLE = %i[integer counter whole float text uuid boolean decimal time].freeze

    TO_S_HAS_FORMATS = ActiveSupport.version < Gem::Version.new("7.1")

    # +name+ is a reader's, which may come from data, or with +is_chain+ the compiler's text.
    def self.for(name, is_chain)
      return new(name) unless is_chain && name.match?(/\W/)

      parts = FORM.match(name)
      form = %i[index query].find { |it| parts[it] }
      new(parts[:attribute].to_sym, form, parts[:calls])
    end

    # The attribute's name in the compiler's +text+. Each document asks, and the texts are only those in the views.
    def self.attribute_of(text) = (@attributes ||= {})[text] ||= text[/\w+/].to_sym

    attr_reader :attribute

    def initialize(attribute, form = nil, calls = "")
      @attribute = attribute
      @form = form
      @calls = calls
    end

    def index? = @form == :index

    def query? = @form == :query

    # Makes the calls on +record+, as the view wrote them.
    def call(record)
      reader = query? ? :"#{@attribute}?" : @attribute
      first = index? ? record[@attribute] : record.public_send(reader)
      @calls.scan(CALL).inject(first) do |value, (passes_nil, name, digits)|
        value.public_send(name, *digits&.to_i) unless passes_nil && value.nil?
      end
    end

    # What Native::ColumnPlan takes for the calls, on a +column+ as ColumnKind gives it.
    def conversion(column)
      return plain_conversion(column[:kind]) if @calls.empty?

      calls = CALLS.match(@calls)
      unsupported if query? || !calls
      { target: target(column, calls), digits: calls[:digits].to_i, is_utc: !calls[:utc].nil?,
        passes_nil: !@calls.match?(/(?<!&)\./) }
    end

    private

    def plain_conversion(kind)
      unsupported if query? && !QUERYABLE.include?(kind)
      { target: query? ? :query : :same, is_utc: false, passes_nil: true }
    end

    def target(column, calls)
      kind = column[:kind]
      name = calls[:target]&.to_sym
      return time_target(name, zoned: column[:is_zoned]) if kind == :time

      unsupported if calls[:utc] || calls[:digits]
      case [kind, name]
      in [:decimal, :to_i | :to_f | :to_s] then decimal_target(name)
      in [:date, :iso8601 | :to_s] then date_target(name)
      in [_, :to_i | :to_f | :to_s] if AS_OBJECTS.include?(kind) then name
      else unsupported
      end
    end

    def time_target(name, zoned:)
      expect_no_default_format(Time) if name == :to_s
      steps = name == :to_s ? %i[strftime formatted_offset] : %i[xmlschema]
      types = zoned ? [ActiveSupport::TimeWithZone, Time] : [Time]
      types.each { |type| shared(Chain, name, type) { expect_stock(type, :utc, name || :as_json, *steps) } }
      name || :same
    end

    # The two give the same text as `as_json`.
    def decimal_target(name)
      expect_stock(BigDecimal, name)
      name == :to_s ? :same : name
    end

    def date_target(name)
      expect_stock(Date, name)
      expect_no_default_format(Date) if name == :to_s
      :same
    end

    def expect_no_default_format(type)
      return unless TO_S_HAS_FORMATS && rely_on(type::DATE_FORMATS, :key?, :default)

      refuse("#{type}::DATE_FORMATS has a default format", "Use iso8601 in place of to_s.")
    end

    def unsupported
      refuse("#{attribute}#{"?" if query?}#{@calls} has no native form for this type",
             "Write the attribute itself, or use to_i, to_f or iso8601.")
    end
  end
end

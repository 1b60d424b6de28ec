# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/models"
require_relative "../stock/facts"
require_relative "../stock/stock"
require_relative "../stock/verdict"

module Props
  # What the arguments of a route helper stand for in a URL, in one document.
  # @api private
  class Parameters
    PLAIN_TEXT = /\A[A-Za-z0-9_-]+\z/

    # One sort of argument. A stencil is proved for each, so two kinds are the same only if they are one object.
    class Kind
      # :itself, :id for a record that Rails spells by its id, :own for a model with a `to_param` of its own, or nil.
      attr_reader :spelling

      def initialize(spelling)
        @spelling = spelling
      end
    end

    NUMBER = Kind.new(:itself)
    WORD = Kind.new(:itself)
    TEXT = Kind.new(:itself)
    DECORATED = Kind.new(:own)

    # It may be several parameters, or spell itself in a query.
    UNKNOWN = Kind.new(nil)

    def initialize(document, stamp)
      @document = document
      @stamp = stamp
      @kinds = {}.compare_by_identity
    end

    def kind(value)
      type = Native.sole_class(value)
      known = type && @kinds[type]
      return known if known
      return NUMBER if Integer === value
      return text_kind(value) if String === value || Symbol === value
      return @kinds[type] = kind_of_class(type) if type

      Kernel === value && model?(value.class) ? DECORATED : UNKNOWN
    end

    # The parameter for +value+ if it can be had without the application's code, or else nil.
    def known(value, kind)
      case kind.spelling
      when :itself then Symbol === value ? value.name : value
      when :id then stored_id(value)
      end
    end

    # The parameter for +value+. It is +value+ itself if `to_param` gives no String.
    def of(value, kind)
      known(value, kind) || value.to_param.then { |text| String === text && text.instance_of?(String) ? text : value }
    end

    private

    def text_kind(text)
      return UNKNOWN unless Symbol === text || text.instance_of?(String)
      return UNKNOWN unless text.encoding.ascii_compatible? && text.to_s.valid_encoding?

      PLAIN_TEXT.match?(text) ? WORD : TEXT
    end

    def stored_id(record)
      id = @document.stored_id(record, :id)
      id if Integer === id || String === id
    end

    def kind_of_class(type)
      verdict = Verdict.on(type, :parameter, stamp: @stamp) do
        is_model = Models.model?(type)
        next UNKNOWN unless is_model || Stock.find(type, :to_model)
        next UNKNOWN if Facts.ask_about(type, type, :method_defined?, :each) || !Stock.find(type, :to_param)
        next UNKNOWN if Stock.override(type, :to_query)

        Kind.new(is_model && !Stock.override(type, :to_param) && Stock.methods_of?(type, :id) ? :id : :own)
      end
      verdict.answer || UNKNOWN
    end

    def model?(type) = !kind_of_class(type).equal?(UNKNOWN)
  end
end

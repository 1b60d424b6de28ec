# frozen_string_literal: true

require_relative "../../stock/checks"

module Props
  module Loading
    # The column that ties an association's rows to their owner, and how Ruby can match its values as the database does.
    # @api private
    class AssociationKey
      include Checks

      TEXT_TYPES = %i[string text citext uuid].freeze

      # Collations disagree about other characters, such as whether "é" is "e".
      PRINTABLE = /\A[ -~]+\z/
      DIGITS = /\A[1-9]\d{0,17}\z/

      # What a collation may ignore in printable text, apart from letter case.
      IGNORABLE = /[^a-z0-9]|(?<!\d)0+/

      # The owner's column that holds the key.
      attr_reader :owner_column

      def initialize(association)
        step = association.reflection.chain.last
        model = association.reflection.through_reflection? ? step.klass : association.klass
        @owner_column = step.join_foreign_key
        column = step.join_primary_key(model)
        refuse("its key has several columns", "Preload it.") unless String === @owner_column && String === column

        @type = model.type_for_attribute(column)
        @is_text = TEXT_TYPES.include?(@type.type)
        expect_plain_type(model, column)
      end

      def of(owner) = from(owner._read_attribute(@owner_column))

      # An owner's value as the rows would hold it, or nil if only the database can tell which rows have it.
      def from(value)
        case value
        when Integer then @is_text ? value.to_s : value
        when String then from_text(value) if value.ascii_only?
        end
      end

      def in_row(value) = @type.deserialize(value)

      # Leaves one of any keys that the database might take for the same.
      def distinct(keys) = @is_text ? keys.uniq { |key| key.downcase.gsub(IGNORABLE, "") } : keys.uniq

      private

      def from_text(text)
        return (text if text.match?(PRINTABLE)) if @is_text

        text.to_i if text.match?(DIGITS)
      end

      def expect_plain_type(model, column)
        is_plain = (@is_text || @type.type == :integer) && @type.type == model.columns_hash[column]&.type &&
                   (ActiveModel::Type::Integer === @type || ActiveModel::Type::ImmutableString === @type || uuid?)
        refuse("its key #{column} is not a plain integer, text or UUID", "Preload it.") unless is_plain
        shared(@type.class, :key_casts) { expect_stock(@type.class, :cast, :serialize, :deserialize) }
      end

      def uuid? = @type.type == :uuid
    end
  end
end

# frozen_string_literal: true

require_relative "../../rails/active_record/relation_shape"
require_relative "../../shortcuts/column_kind"
require_relative "../../stock/checks"
require_relative "../../tested_rails"

module Props
  # Looks up one record of an ActiveRecord relation. It loads the others only where a query for that one might
  # give another answer than the full render.
  #
  # A model's own `member_at` and `member_by` come first, but only for a plain relation with no limit or offset:
  # the usual ones replace the offset and ignore the limit, which finds records that the page does not have.
  # `member_at` also needs an order with no ties, because it would supply an order of its own.
  # @api private
  class RelationMembers
    ID_KINDS = %i[integer text uuid].freeze

    # Records that are already in memory are searched there.
    def self.for(relation, id_key)
      has_new_records = relation.is_a?(ActiveRecord::Associations::CollectionProxy) && relation.target.any?
      relation.loaded? || has_new_records ? relation.records : new(relation, id_key)
    end

    def initialize(relation, id_key)
      @relation = relation
      @id_key = id_key&.to_s
      @shape = RelationShape.new(relation)
    end

    def custom_lookup? = @relation.respond_to?(:member_by)

    def member_at(index)
      return @relation.records[index] unless @shape.ordered?
      return @relation.member_at(index) if whole? && @relation.respond_to?(:member_at)
      return if @relation.limit_value && index >= @relation.limit_value.to_i

      @relation.offset(@relation.offset_value.to_i + index).limit(1).to_a.first
    end

    # The block tells whether a record has exactly that id. A database also matches by casting and collation.
    def member_by(attribute, id, &)
      candidates = if custom_lookup? && whole? then own_candidates(attribute, id, &)
                   elsif searchable?(attribute) then @relation.where(attribute => id).limit(2).to_a
                   end
      (candidates && candidates.size < 2 ? candidates : @relation.records).find(&)
    end

    def index_of(record)
      return @relation.records.index { |it| it.equal?(record) } || @relation.records.index(record) if needs_records?

      @relation.except(:includes, :preload).pluck(@relation.klass.primary_key).index(record.id_in_database)
    end

    private

    def searchable?(attribute)
      return false unless TestedRails.trusted?

      @shape.searchable?(attribute) { |type| ID_KINDS.include?(Checks.run { ColumnKind.of(type)[:kind] }) }
    end

    def whole? = @shape.plain? && !@shape.windowed?

    def needs_records? = @relation.loaded? || !@shape.ordered?

    # nil if only the records can tell, as for an id that a method computes, or that a collation confuses.
    def own_candidates(attribute, id)
      is_column = @relation.klass.column_names.include?(attribute)
      return [] unless is_column || attribute == @id_key

      found = ask_model(attribute, id, is_column)
      return [found] if found && yield(found)

      [] if found.nil? && is_column && @shape.stock_reader?(attribute)
    end

    # PostgreSQL refuses text that a column's type cannot hold, and that would end an open transaction.
    def ask_model(attribute, id, is_column)
      in_transaction = @relation.klass.connection_pool.active_connection?&.transaction_open?
      return @relation.member_by(attribute, id) unless in_transaction

      @relation.klass.transaction(requires_new: true) { @relation.member_by(attribute, id) }
    rescue ActiveRecord::StatementInvalid => e
      raise if is_column && !(defined?(::PG::DataException) && e.cause.is_a?(::PG::DataException))
    end
  end
end

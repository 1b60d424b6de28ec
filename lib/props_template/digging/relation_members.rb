# frozen_string_literal: true

module Props
  # Looks up one record of an ActiveRecord relation without loading the others.
  #
  # A model's own `member_at` and `member_by` come first, except under a limit or an offset: the usual
  # ones replace the offset and ignore the limit, which finds records that the page does not have.
  class RelationMembers
    # Records that are already in memory are searched there.
    def self.for(relation, id_key)
      has_new_records = relation.is_a?(ActiveRecord::Associations::CollectionProxy) && relation.target.any?
      relation.loaded? || has_new_records ? relation.records : new(relation, id_key)
    end

    def initialize(relation, id_key)
      @relation = relation
      @id_key = id_key&.to_s
    end

    def custom_lookup? = @relation.respond_to?(:member_by)

    def member_at(index)
      return @relation.member_at(index) if !windowed? && @relation.respond_to?(:member_at)
      return if @relation.limit_value && index >= @relation.limit_value.to_i

      @relation.offset(@relation.offset_value.to_i + index).limit(1).to_a.first
    end

    def member_by(attribute, id)
      return computed_member(attribute, id) unless column?(attribute)
      return column(attribute).index { |value| value.to_s == id.to_s }&.then { |index| member_at(index) } if windowed?

      custom_lookup? ? @relation.member_by(attribute, id) : @relation.find_by(attribute => id)
    end

    def index_of(record, attribute)
      column?(attribute) ? column(attribute).index(record[attribute]) : @relation.records.index(record)
    end

    private

    def windowed? = @relation.limit_value || @relation.offset_value

    def column?(attribute) = @relation.klass.column_names.include?(attribute)

    def column(attribute) = @relation.pluck(attribute)

    # An id that a method computes, such as `to_param`, is known only to `member_by` or to the records.
    def computed_member(attribute, id)
      return unless attribute == @id_key

      custom_member(attribute, id) ||
        @relation.records.find { |record| MemberId.to_text(MemberId.read(record, attribute)) == id.to_s }
    end

    def custom_member(attribute, id)
      @relation.member_by(attribute, id) if custom_lookup? && !windowed?
    rescue ActiveRecord::StatementInvalid
      nil
    end
  end
end

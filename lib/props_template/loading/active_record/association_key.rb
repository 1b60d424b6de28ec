# frozen_string_literal: true

require_relative "../../stock/checks"

module Props
  module Loading
    # The condition that ties an association's rows to their owner. A key is an owner's value as Rails would send it,
    # so a type of the application's own, such as a UUID that is stored as bytes, needs no support here.
    # @api private
    class AssociationKey
      include Checks

      KINDS = { integer: Integer, string: String, text: String, citext: String, uuid: String, binary: String }.freeze

      # Collations disagree about other characters, such as whether "é" is "e". Quotes need escapes.
      PRINTABLE = /\A[ -~&&[^'"\\]]+\z/

      # What a collation may ignore in printable text, apart from letter case.
      IGNORABLE = /[^a-z0-9]|(?<!\d)0+/

      class << self
        def owner_column(reflection) = reflection.chain.last.join_foreign_key

        def value_of(association) = association.owner._read_attribute(Array(owner_column(association.reflection)).first)

        def conditions(scope) = scope.where_clause.__send__(:predicates)
      end

      # The column in the rows, and the place of its condition among those of the association's own scope.
      attr_reader :attribute, :position

      def initialize(association, own_scope)
        step = association.reflection.chain.last
        model = association.reflection.through_reflection? ? step.klass : association.klass
        @is_postgresql = model.connection_db_config.adapter.start_with?("postg")
        @owner_column = step.join_foreign_key
        value = AssociationKey.value_of(association)
        @value_class = value.class
        take_condition(AssociationKey.conditions(own_scope), column = step.join_primary_key(model))
        @kind = KINDS[model.columns_hash[column]&.type]
        is_known = @kind && @bound.value_before_type_cast == value
        refuse("its key is not an integer, text, a UUID or bytes", "Preload it.") unless is_known
      end

      def of(owner) = from(owner._read_attribute(@owner_column))

      # The key for an owner's +value+, or nil if only the database can tell which rows have it.
      def from(value)
        key = @bound.type.serialize(value) if value.instance_of?(@value_class)
        return (key.to_s.b if ActiveModel::Type::Binary::Data === key) if @is_bytes

        key if key.is_a?(@kind) && (Integer === key || (key.ascii_only? && key.match?(PRINTABLE)))
      rescue ActiveModel::RangeError
        nil
      end

      # The keys in the column +name+ of +result+.
      def all_in(result, name)
        position = result.columns.rindex(name)
        keys = result.rows.map { |row| row[position] }
        return keys unless @is_bytes

        type = result.column_types[name]
        keys.map { |key| (type.class.name.end_with?("::Bytea") ? type.deserialize(key) : key).to_s.b }
      end

      # Leaves one of any keys that the database might take for the same.
      def distinct(keys) = @kind == Integer || @is_bytes ? keys.uniq : keys.uniq { _1.downcase.gsub(IGNORABLE, "") }

      # A copy of +own_scope+ that asks for all of +keys+.
      def widen(own_scope, keys)
        conditions = AssociationKey.conditions(own_scope).dup
        conditions[@position] = among(keys)
        own_scope.except(:where).tap { _1.where_clause = ::ActiveRecord::Relation::WhereClause.new(conditions) }
      end

      private

      # The condition of an STI subclass comes before it, and those of the association's scopes after.
      def take_condition(conditions, column)
        @position = conditions.index { |it| Arel::Nodes::Equality === it && it.left.try(:name).to_s == column }
        refuse("its scope removes the condition on its key, or a gem changes it", "Preload it.") unless @position
        @attribute = conditions[@position].left
        @bound = conditions[@position].right.then { |it| Arel::Nodes::BindParam === it ? it.value : it }
        @is_bytes = ActiveModel::Type::Binary::Data === @bound.value_for_database
      end

      # PostgreSQL takes integers as one array, so that it plans the statement once for any number of them.
      def among(keys)
        if @is_postgresql && @kind == Integer
          array = ActiveModel::Attribute.with_cast_value("keys", "{#{keys.join(",")}}", ActiveModel::Type.default_value)
          return @attribute.eq(Arel::Nodes::NamedFunction.new("ANY", [Arel::Nodes::BindParam.new(array)]))
        end
        values = @is_bytes ? keys.map { |key| ActiveModel::Type::Binary::Data.new(key) } : keys
        Arel::Nodes::In.new(@attribute, values.map { |value| Arel::Nodes::Quoted.new(value) })
      end
    end
  end
end

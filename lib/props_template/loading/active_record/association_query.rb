# frozen_string_literal: true

require_relative "../../stock/stock"
require_relative "association_clauses"
require_relative "association_question"
require_relative "association_rows"
require_relative "model_checks"
require_relative "scope_code"

module Props
  module Loading
    # The query that an association would run for one owner, built by Rails' own code for many keys.
    #
    # It refuses whatever would not give each owner the rows of its own query.
    # @api private
    class AssociationQuery
      include ModelChecks

      KEY_ALIAS = "props_owner_key"

      # What may stand between an association and the database, for each kind of answer.
      SCOPE_METHODS = %i[scope target_scope association_scope].freeze
      LOADING_METHODS = %i[find_by_sql _load_from_sql instantiate].freeze
      ROW_METHODS = %i[to_a records load exec_queries].freeze
      COUNT_METHODS = %i[count calculate exists?].freeze

      attr_reader :question

      def initialize(association, keys)
        @association = association
        @model = association.klass
        expect_plain_association
        own_scope = scope_for(keys)
        @relation = association.__send__(:target_scope).merge!(own_scope)
        refuse("it has a `default_order`", "Use `order` in its scope.") if @relation.values[:default_order].present?
        @relation.limit!(nil) unless association.reflection.collection?
        @key = AssociationClauses.new(@relation).key_column(own_scope)
        @question = AssociationQuestion.new(association, own_scope, @relation)
      end

      # Each query below has such a method of checks, which comes first.
      def expect_rows
        expect_own(@association.class, %i[find_target])
        expect_own(Stock.owner_of(@relation), ROW_METHODS)
        expect_stock_model(@model, LOADING_METHODS)
        refuse("its records are strict_loading", "Preload it.") if @model.strict_loading_by_default
      end

      # At most +limit+ rows.
      def rows(limit)
        needs_key = @association.reflection.through_reflection? || @relation.select_values.any?
        result = select_all((needs_key ? with_key : @relation).limit(limit))
        AssociationRows.new(result, @association, @relation, key_name: needs_key ? KEY_ALIAS : @key.name.to_s)
      end

      def expect_counts
        expect_own(@association.class, %i[size empty? count_records])
        expect_own(Stock.owner_of(@relation), COUNT_METHODS)
        refuse("its scope has `select`", "Use a counter cache.") if @relation.select_values.any?
        expect_own_column(@model.primary_key) if @relation.distinct_value
      end

      # Pairs of a number of rows and their key.
      def counts
        counted = @relation.distinct_value ? @model.arel_table[@model.primary_key].count(true) : Arel.star.count
        select_all(@relation.except(:order, :distinct).group(@key).select(counted, @key), "Count").rows
      end

      def expect_column(name)
        expect_own(Stock.owner_of(@relation), %i[pluck ids])
        refuse("its scope has `includes`", "Use `preload` in the scope.") if @relation.includes_values.any?
        expect_own_column(name)
      end

      # Pairs of what the database has in the column +name+, and a key.
      def column(name) = select_all(@relation.except(:select).select(@model.arel_table[name], aliased_key), "Pluck").rows

      private

      def expect_plain_association
        reflection = @association.reflection
        refuse("it has `disable_joins`", "Preload it.") if reflection.options[:disable_joins]
        refuse("its scope takes the owner", "Use a scope with no argument.") if takes_owner?(reflection)
        expect_own(@association.class, SCOPE_METHODS)
        models = [@model, *reflection.chain.drop(1).map(&:klass)]
        models.each { |model| expect_stock_queries(model) }
      end

      def takes_owner?(reflection) = ScopeCode.association_scopes(reflection).any? { |scope| scope.arity.nonzero? }

      # Rails passes the key through the block first, and then the names of polymorphic types. A list of one would be
      # written as an equality.
      def scope_for(keys)
        values = [keys.one? ? keys * 2 : keys]
        ::ActiveRecord::Associations::AssociationScope.create { |value| values.shift || value }.scope(@association)
      end

      def expect_own_column(name)
        is_column = @model.columns_hash.key?(name) && !@model.attribute_alias?(name)
        refuse("#{name.inspect} is not one of its columns", "Preload it.") unless is_column
      end

      def with_key
        return @relation.select(aliased_key) if @relation.select_values.any?

        columns = @model.ignored_columns.any? ? @model.column_names : [Arel.star]
        @relation.select(*columns.map { |column| @model.arel_table[column] }, aliased_key)
      end

      def aliased_key = @key.as(KEY_ALIAS)

      # Rails' query cache would only keep a second copy of the rows.
      def select_all(relation, purpose = "Load")
        @model.connection_pool.with_connection do |connection|
          connection.uncached { connection.select_all(relation.arel, "#{@model.name} Batch #{purpose}") }
        end
      end
    end
  end
end

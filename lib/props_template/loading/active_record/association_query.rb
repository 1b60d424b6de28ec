# frozen_string_literal: true

require_relative "../../rails/active_record/harmless_sql"
require_relative "../../stock/stock"
require_relative "association_clauses"
require_relative "association_key"
require_relative "association_question"
require_relative "association_rows"
require_relative "model_checks"

module Props
  module Loading
    # The query that an association would run for one owner, widened to many keys. It refuses whatever would not give
    # each owner the rows of its own query.
    # @api private
    class AssociationQuery
      include ModelChecks

      KEY_ALIAS = "props_owner_key"

      # The drivers' own errors. Rails also wraps a lost connection, and the error of a time limit.
      REJECTION = /\A(PG|Mysql2|SQLite3|Trilogy)::(?!.*(Connection|UnableToSend|Shutdown|EOF))/

      # What may stand between an association and the database, for each kind of answer.
      SCOPE_METHODS = %i[scope target_scope association_scope].freeze
      LOADING_METHODS = %i[find_by_sql _load_from_sql instantiate].freeze
      ROW_METHODS = %i[to_a records load exec_queries].freeze
      COUNT_METHODS = %i[count calculate exists?].freeze

      attr_reader :key, :question

      # The block gets the AssociationKey, and gives the keys to ask for.
      def initialize(association)
        @association = association
        @model = association.klass
        @has_alias = true
        expect_plain_association
        own_scope = association.__send__(:association_scope)
        @key = AssociationKey.new(association, own_scope)
        @relation = association.__send__(:target_scope).merge!(@key.widen(own_scope, yield(@key)))
        @relation.limit!(nil) unless association.reflection.collection?
        AssociationClauses.expect_plain_relation(@relation, @key.attribute.name.to_s)
        @question = AssociationQuestion.new(association, @key, @relation)
      end

      # Each of these three checks its own methods, and prepares a statement for +run+.
      def select_rows(limit)
        expect_own(@association.class, %i[find_target])
        expect_own(Stock.owner_of(@relation), ROW_METHODS)
        expect_stock_model(@model, LOADING_METHODS)
        refuse("its records are strict_loading", "Preload it.") if @model.strict_loading_by_default
        @has_alias = @association.reflection.through_reflection? || @relation.select_values.any?
        prepare((@has_alias ? with_key : @relation).limit(limit), "Load")
      end

      def select_counts
        expect_own(@association.class, %i[size empty? count_records])
        expect_own(Stock.owner_of(@relation), COUNT_METHODS)
        refuse("its scope has `select`", "Use a counter cache.") if @relation.select_values.any?
        expect_own_column(@model.primary_key) if @relation.distinct_value
        counted = @relation.distinct_value ? @model.arel_table[@model.primary_key].count(true) : Arel.star.count
        prepare(@relation.except(:order, :distinct).group(@key.attribute).select(counted, aliased_key), "Count")
      end

      def select_column(name, limit)
        expect_own(Stock.owner_of(@relation), %i[pluck ids])
        refuse("its scope has `includes`", "Use `preload` in the scope.") if @relation.includes_values.any?
        expect_own_column(name)
        prepare(@relation.except(:select).select(@model.arel_table[name], aliased_key).limit(limit), "Pluck")
      end

      # Gives the ActiveRecord::Result, or nil if the database rejects the statement. The error may lie in a row that
      # the page never reads. If not, that row's own query raises it. The query cache would only keep a second copy.
      def run
        sql, binds, preparable = @statement
        @model.connection_pool.with_connection do |connection|
          apart(connection) { connection.uncached { connection.select_all(sql, @name, binds, preparable:) } }
        end
      rescue ::ActiveRecord::StatementInvalid => e
        raise unless REJECTION.match?(e.cause.class.name)
      end

      def keys_in(result) = @key.all_in(result, @has_alias ? KEY_ALIAS : @key.attribute.name.to_s)

      def rows_of(result) = AssociationRows.new(result, @association, @relation, has_extra_key: @has_alias)

      private

      def expect_plain_association
        AssociationClauses.expect_plain_reflection(@association.reflection)
        expect_own(@association.class, SCOPE_METHODS)
        [@model, *@association.reflection.chain.drop(1).map(&:klass)].each { |model| expect_stock_queries(model) }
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

      def aliased_key = @key.attribute.as(KEY_ALIAS)

      def prepare(relation, purpose)
        @name = "#{@model.name} Batch #{purpose}"
        @statement = @model.connection_pool.with_connection { _1.__send__(:to_sql_and_binds, relation.arel) }
        return true if HarmlessSql.plain_read?(@statement.first, @name)

        refuse("its scope has SQL that may be no plain read, such as a rare function, a comment or a backslash",
               AssociationClauses::REMEDY)
      end

      # On PostgreSQL, an error would end the application's transaction.
      def apart(connection, &)
        is_at_risk = connection.current_transaction.joinable? && connection.adapter_name.match?(/postg/i)
        is_at_risk ? connection.transaction(requires_new: true, &) : yield
      end
    end
  end
end

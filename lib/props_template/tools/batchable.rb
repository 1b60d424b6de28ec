# frozen_string_literal: true

require_relative "../loading/active_record/association_clauses"
require_relative "../rails/active_record/harmless_sql"
require_relative "../stock/checks"

module Props
  # Tells from an association's declaration whether `batch_loading` could answer it.
  # @api private
  module Batchable
    class << self
      def reflection?(reflection)
        return false if reflection.strict_loading? || reflection.active_record.strict_loading_by_default

        Checks.run do
          Loading::AssociationClauses.expect_plain_reflection(reflection)
          relation = written_scope(reflection) or next true
          Loading::AssociationClauses.expect_plain_relation(relation, reflection.foreign_key)
          # A scope that reads the clock differs by now.
          HarmlessSql.plain_read?(relation.to_sql, nil) && relation.values == written_scope(reflection)&.values
        end || false
      end

      private

      # nil where only a request could tell. A scope may need its tenant, and a polymorphic association its owner.
      def written_scope(reflection)
        all = reflection.klass.default_scoped
        written = reflection.scopes.reduce(all) { |relation, scope| relation.instance_exec(&scope) || relation }
        reflection.collection? ? written : written.except(:limit)
      rescue StandardError
        nil
      end
    end
  end
end

# frozen_string_literal: true

require_relative "active_record/declared_preloads"
require_relative "active_record/loaded_records"
require_relative "hooks"
require_relative "../stock/checks"

module Props
  module Loading
    # The preloads that one relation still owes to its records.
    # @api private
    class PostponedPreload
      include Checks

      # With +dug+, the view is after one of the records.
      def initialize(relation, records, dug:)
        @declared = DeclaredPreloads.new(relation, records)
        @records = records.dup
        @is_dug = dug
        @model = relation.klass
        @waiting = @declared.branches.to_h { |branch| [branch, nil] }
        # A callback or an inverse has used it, so a later use would go unseen.
        refuse if @waiting.any? { |branch, _| records.any? { |record| LoadedRecords.used?(record, branch) } }
      end

      def kept? = @waiting.empty?

      # If +owner+ still waits for the association +name+, yields, and then loads that for it and its likely fellows.
      def keep_for(owner, name)
        branch = (@declared.branch_of(name) if owner.is_a?(@model))
        return unless @waiting.key?(branch) && waiting(branch).key?(owner)

        yield
        keep(branch, fellows(waiting(branch).keys, owner))
      end

      def keep_all
        keep(@waiting.keys.first, waiting(@waiting.keys.first).keys) until kept?
      end

      private

      # The records that wait for +branch+, as the keys of a Hash.
      def waiting(branch)
        @waiting[branch] ||= @records.each_with_object({}.compare_by_identity) { |record, all| all[record] = true }
      end

      def fellows(records, owner)
        return [owner] if @is_dug && records.size == @records.size

        loader ? loader.likely_readers(records, owner) : records
      end

      def keep(branch, records)
        left = waiting(branch)
        records.each { |record| left.delete(record) }
        @waiting.delete(branch) if left.empty?
        @declared.load(branch, records)
        loader&.note_preloaded(records)
      end

      def loader = Thread.current[Hooks::LOADER]
    end
  end
end

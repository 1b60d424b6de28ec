# frozen_string_literal: true

require_relative "active_record/loaded_records"
require_relative "group"
require_relative "record_group"

module Props
  module Loading
    # Finds the group of a record. It looks at no collection until a record asks, and forgets those that fall out of use.
    # @api private
    class Groups
      # About this many records are added between two sweeps, and this many are kept as suggestions.
      SPAN = 2000

      # The block gives the collections that the view is walking, outermost first.
      def initialize(&loops)
        @loops = loops
        @groups = {}.compare_by_identity
        @families = {}.compare_by_identity
        @assigns = []
        @suggestions = []
        @suggested_count = @sweeps = 0
        @next_sweep = SPAN
      end

      # nil for a record that stands alone.
      def of(record)
        group = @groups[record]
        group = discover(record) if group.nil? || group.suggested?
        group&.family&.last_used = @sweeps
        group
      end

      def add(record, group) = @groups[record] = group

      # Makes a group of the records of each association that +records+ have loaded, and so on below those.
      def add_associated(records, family = Group::Family.new(@sweeps), suggested: false)
        lists = LoadedRecords.associated_with(records)
        lists.concat(LoadedRecords.associated_with(add_records(lists.shift, family, suggested))) until lists.empty?
      end

      # The view may walk these in a way that no loop shows, as `@posts.sum { ... }` or a list of presenters does.
      def suggest_all(collections) = @assigns = collections

      # The same, for the records of a query that has just run.
      def suggest(records)
        return if records.size < 2

        @suggested_count -= @suggestions.shift.size while @suggested_count > SPAN
        @suggested_count += records.size
        @suggestions << records
      end

      private

      def discover(record)
        sweep if @groups.size + @families.size >= @next_sweep
        @loops.call.each { |items| add_collection(items, suggested: false) }
        @groups[record] || add_suggestions.then { @groups[record] }
      end

      def add_suggestions
        [*@assigns, *@suggestions].each { |items| add_collection(items, suggested: true) }
        @assigns = []
        @suggestions.clear
        @suggested_count = 0
      end

      def add_collection(items, suggested:)
        return if @families.key?(items)

        records = LoadedRecords.among(items)
        return if records.empty? && ::ActiveRecord::Relation === items

        family = Group::Family.new(@sweeps)
        @families[items] = family unless suggested
        add_associated(add_records(records, family, suggested), family, suggested:)
      end

      # Gives the records that had no group. A loop also takes those that had only a suggested one.
      def add_records(records, family, suggested)
        group = nil
        records.select do |record|
          known = @groups[record]
          next false if known && (suggested || !known.suggested?)

          group = RecordGroup.new(family, suggested:) if group.nil? || group.full?
          @groups[record] = group << record
        end
      end

      # The larger the part that is in use, the rarer the sweeps, so that their cost stays in step with the rows.
      def sweep
        @groups.delete_if { |_, group| group.family.last_used < @sweeps }
        @families.delete_if { |_, family| family.last_used < @sweeps }
        @sweeps += 1
        size = @groups.size + @families.size
        @next_sweep = size + [SPAN, size / 4].max
      end
    end
  end
end

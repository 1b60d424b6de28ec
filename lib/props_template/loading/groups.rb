# frozen_string_literal: true

require_relative "active_record/loaded_records"
require_relative "group"

module Props
  module Loading
    # Finds the group of a record: the rows of its loop, or else the records of the query that loaded it. It looks at no
    # collection until a record asks, and forgets those that fall out of use.
    # @api private
    class Groups
      # About this many records are added between two sweeps.
      SPAN = 2000

      # Takes the RecentQueries. The block gives the collections that the view is walking, outermost first.
      def initialize(queries, &loops)
        @queries = queries
        @loops = loops
        @groups = {}.compare_by_identity
        @families = {}.compare_by_identity
        @looped_models = Set.new.compare_by_identity
        @sweeps = 0
        @next_sweep = SPAN
      end

      # nil for a record that stands alone.
      def of(record)
        group = @groups[record] || discover(record)
        group&.family&.last_used = @sweeps
        group
      end

      def add(record, group) = @groups[record] = group

      # A dig reads one record of a query, so the others are no group.
      def ignore_queries = @queries = nil

      # Makes a group of the records of each association that +records+ have loaded, and so on below those.
      def add_associated(records, family = Group::Family.new(@sweeps))
        lists = LoadedRecords.associated_with(records)
        lists.concat(LoadedRecords.associated_with(add_records(lists.shift, family))) until lists.empty?
      end

      private

      # A second loop over one model is likely to be one of many, each with a few rows of the same query.
      def discover(record)
        sweep if @groups.size + @families.size >= @next_sweep
        add_collection(@queries&.of(record)) unless @looped_models.add?(record.class.base_class)
        @loops.call.each { |items| add_collection(items) } unless @groups.key?(record)
        add_collection(@queries&.of(record)) unless @groups.key?(record)
        @groups[record]
      end

      def add_collection(items)
        return if items.nil? || @families.key?(items)

        records = LoadedRecords.among(items)
        return if records.empty? && ::ActiveRecord::Relation === items

        family = @families[items] = Group::Family.new(@sweeps)
        add_associated(add_records(records, family), family)
      end

      # Gives the records that had no group.
      def add_records(records, family)
        fresh = Set.new.compare_by_identity
        records.select { !@groups.key?(_1) && fresh.add?(_1) }.each_slice(Group::SIZE).flat_map do |members|
          group = Group::OfRecords.new(family, members)
          members.each { |record| @groups[record] = group }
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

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
        @asked_models = Set.new.compare_by_identity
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

      private

      # A page of one record must stay cheap, so the first record of a model looks only where it is likely to be.
      def discover(record)
        sweep if @groups.size + @families.size >= @next_sweep
        model = record.class.base_class
        @asked_models.add?(model) ? discover_first(record, model) : discover_later(record)
        @groups[record]
      end

      # An inner loop is one of many, each with a few rows of the same query.
      def discover_first(record, model)
        outer, *inner = @loops.call
        add_collection(outer, model)
        add_collection(@queries&.of(record)) unless @groups.key?(record)
        inner.each { |items| add_collection(items, model) unless @groups.key?(record) }
      end

      # Records that came by a join, or from a cache, have no query. They are found from their owners.
      def discover_later(record)
        add_collection(@queries&.of(record))
        @loops.call.each { |items| add_with_associated(items) unless @groups.key?(record) }
      end

      def add_collection(items, model = nil)
        return if items.nil? || @families.key?(items)

        records = LoadedRecords.among(items)
        return if model && (records.size < 2 || records.none?(model))

        add_records(records, @families[items] = Group::Family.new(@sweeps))
      end

      def add_with_associated(items)
        return if ::ActiveRecord::Relation === items && !items.loaded?

        add_collection(items)
        family = @families[items]
        return if family.has_associated

        family.has_associated = true
        lists = LoadedRecords.associated_with(LoadedRecords.among(items))
        lists.concat(LoadedRecords.associated_with(add_records(lists.shift, family))) until lists.empty?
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

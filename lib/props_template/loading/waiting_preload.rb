# frozen_string_literal: true

require_relative "active_record/loaded_records"

module Props
  module Loading
    # One part of a relation's preloads, and the records that it is still owed to.
    # @api private
    class WaitingPreload
      # Runs Rails' own preloader for each of +arguments+, as +relation+ would have.
      def self.run(relation, arguments, records)
        plain = relation.klass.unscoped
        plain = plain.strict_loading if relation.strict_loading_value
        plain.preload_values = arguments
        plain.preload_associations(records)
      end

      attr_reader :relation

      # Takes a PreloadPlan::Part, and the Surroundings in which +relation+ loaded +records+.
      def initialize(part, relation, records, surroundings)
        @part = part
        @relation = relation
        @surroundings = surroundings
        @records = records
        @keys = part.columns.to_h { |column| [column, records.map { _1._read_attribute(column) { nil } }] }
        @positions = nil
        @lock = Mutex.new
      end

      def waiting = @positions ? @positions.values.map { |position| @records[position] } : @records

      def done? = @positions&.empty?

      def size = @records.size

      def on_own_thread? = @surroundings.here?

      def untouched? = positions.size == size

      # The record that waits for this if +record+ is it or its clone, and +name+ needs it. A nil name needs any.
      def owed_to(record, name)
        position = (positions[LoadedRecords.associations(record)] if name.nil? || @part.names.include?(name))
        @records[position] if position
      end

      def run(records)
        claimed = records.filter_map { |record| positions.delete(LoadedRecords.associations(record)) }
        records = claimed.map { |position| @records[position] }
        return if records.empty?

        with_first_keys(claimed) { @surroundings.restored { WaitingPreload.run(@relation, @part.declared, records) } }
      end

      # Leaves the associations to lazy loading, which `strict_loading` must then allow. Before 7.1, Rails can allow it
      # only for a whole record.
      def drop
        strict = waiting.select(&:strict_loading?)
        @positions = {}
        strict.product(@part.names.to_a) do |record, name|
          association = (record.association(name) if record.class._reflect_on_association(name)) or next
          next record.instance_variable_set(:@strict_loading, false) if ::ActiveRecord.version < Gem::Version.new("7.1")

          association.instance_variable_set(:@skip_strict_loading, true)
        end
      end

      private

      # Those of the waiting records, by their Hashes of associations. A page of hits never needs them, and any
      # thread may be the first to ask.
      def positions = @positions || @lock.synchronize { @positions ||= index }

      def index
        all = {}.compare_by_identity
        @records.each_with_index { |record, position| all[LoadedRecords.associations(record)] = position }
        all
      end

      # A preloaded `has_many` stays as it is when its owner's key is changed.
      def with_first_keys(claimed)
        changes = @keys.flat_map do |column, keys|
          claimed.map { [@records[_1], column, keys[_1], @records[_1]._read_attribute(column) { nil }] }
        end
        changes.reject! { |*, first, present| first == present }
        changes.each { |record, column, first, _| record._write_attribute(column, first) }
        yield
      ensure
        changes&.each { |record, column, _, present| record._write_attribute(column, present) }
      end
    end
  end
end

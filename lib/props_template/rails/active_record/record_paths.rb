# frozen_string_literal: true

require_relative "models"

module Props
  # The shortest way to each record from some named values, through the associations that have been loaded.
  # @api private
  class RecordPaths
    # +steps+ are the names of associations.
    Path = Struct.new(:root, :steps)

    # +roots+ has pairs of a name and a value. Among ways of one length, the earlier root wins.
    def initialize(roots)
      @paths = {}.compare_by_identity
      waiting = roots.flat_map { |name, value| reach(value, Path.new(name, [])) }
      waiting = waiting.flat_map { |record| follow(record) } until waiting.empty?
    end

    # nil for a record that no root leads to.
    def [](record) = @paths[record]

    private

    def follow(record)
      root, steps = *@paths[record]
      record.instance_variable_get(:@association_cache).to_h.flat_map do |name, association|
        reach(association.instance_variable_get(:@target), Path.new(root, [*steps, name]))
      end
    end

    # Gives the records in +value+ that had no path yet.
    def reach(value, path) = records_in(value).reject { |it| @paths.key?(it) }.each { |it| @paths[it] = path }

    def records_in(value)
      return [] unless Kernel === value
      return value.loaded? ? value.records : [] if Models.relation?(value)

      (value.is_a?(Array) ? value : [value]).select { |item| Kernel === item && Models.model?(item.class) }
    end
  end
end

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

    # Whether `includes` could follow +path+. It raises for a row whose subclass lacks an association. It does not
    # for the other models behind a polymorphic one.
    def includable?(path)
      path.steps.each_with_index.all? do |name, depth|
        owners, others = models_at(Path.new(path.root, path.steps.first(depth))).partition do |model|
          model.reflect_on_association(name)
        end
        !owners.map(&:base_class).intersect?(others.map(&:base_class))
      end
    end

    private

    def models_at(path) = @paths.filter_map { |record, own| record.class if own == path }.uniq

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

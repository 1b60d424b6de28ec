# frozen_string_literal: true

require_relative "../../rails/active_record/record_paths"

module Props
  # Spells the `includes` that would load the associations which a view loads row by row, and says where it goes.
  # @api private
  class Includes
    # +relations+ are those that were loaded while +view+ ran.
    def initialize(view, relations)
      variables = view.try(:assigns).to_h.map { |name, value| ["@#{name}", value] }
      @roots = variables + relations.map { |relation| [unnamed(relation.klass), relation] }
    end

    # Such as "includes(:tags, comments: :author) to the query for @posts", for some QueryGroups. It is nil if Rails
    # could include none of them.
    def words_for(groups)
      by_root = groups.map { |group| path_of(group) }.select { |path| @paths.includable?(path) }.group_by(&:root)
      words = by_root.map { |root, paths| "includes(#{arguments(paths.map(&:steps))}) to the query for #{root}" }
      words.to_sentence.presence
    end

    private

    def unnamed(model) = "the #{model} records"

    # One owner may also be in a variable of its own, so the way to most of them counts.
    def path_of(group)
      @paths ||= RecordPaths.new(@roots)
      commonest, = group.owners.filter_map { |owner| @paths[owner] }.tally.max_by { |_, count| count }
      RecordPaths::Path.new(commonest&.root || unnamed(group.owner_class), [*commonest&.steps, group.name])
    end

    def arguments(paths)
      below = paths.group_by(&:first).transform_values { |all| all.map { |path| path.drop(1) }.reject(&:empty?).uniq }
      leaves, branches = below.partition { |_, rest| rest.empty? }
      [*leaves.map { |name, _| name.inspect }, *branches.map { |name, rest| "#{name}: #{nested(rest)}" }].join(", ")
    end

    def nested(paths) = paths.flatten.one? ? arguments(paths) : "[#{arguments(paths)}]"
  end
end

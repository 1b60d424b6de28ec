# frozen_string_literal: true

require_relative "../../stock/refusal"
require_relative "loaded_records"
require_relative "preload_branch"

module Props
  module Loading
    # Which of a relation's preloads must run at once, and the parts in which the others can run later.
    #
    # In `author.books.preload(:author, :tags, notes: :user, cover: :file)`, the inverse has set `author`, so a later
    # read of it would go unseen. That runs at once. `tags` is one part. The Hash is another, because Rails shares the
    # queries inside one argument.
    # @api private
    class PreloadPlan
      # +declared+ has arguments for `preload`. Touching one of +names+ needs it, and +columns+ are the rows' own keys.
      Part = Struct.new(:declared, :names, :columns)

      USED = Refusal.new("an inverse or a callback has already set it", "Leave it out of the preloads.")

      class << self
        # The arguments for a plan, by which it can be remembered.
        def facts(relation, records)
          declared = relation.preload_values + (relation.eager_loading? ? [] : relation.includes_values)
          [declared, records.map(&:class).uniq, used_names(records), targets(relation.klass, declared, records)]
        end

        private

        def used_names(records)
          records.reduce([]) { |names, it| LoadedRecords.associations(it).then { _1.empty? ? names : names | _1.keys } }
        end

        # By name, the models that each polymorphic association leads to.
        def targets(model, declared, records)
          PreloadBranch.split(declared).filter_map { |name, _| model._reflect_on_association(name) }
                       .select(&:polymorphic?).to_h do |reflection|
            types = records.filter_map { |record| record[reflection.foreign_type].presence }.uniq.sort
            [reflection.name, types.map { |type| model.polymorphic_class_for(type) }]
          end
        end
      end

      # +at_once+ has arguments for `preload`, and +refusals+ says why, by the name of each association.
      attr_reader :at_once, :parts, :refusals

      def initialize(declared, models, used, targets)
        @models = models
        @arguments = declared.map do |argument|
          PreloadBranch.split(argument).map { |name, inner| PreloadBranch.new(models, name, inner, targets[name]) }
        end
        @refusals = {}
        eager, waiting = related(@arguments.flatten.map { [_1] }).partition { |branches| refused?(branches, used) }
        @at_once = spell(eager.flatten)
        @parts = related(@arguments.map { _1 & waiting.flatten }.reject(&:empty?)).map { |branches| part(branches) }
      end

      private

      # Joins the lists whose branches may set the same association.
      def related(lists)
        lists.reduce([]) do |joined, list|
          near, far = joined.partition { |other| names(other).intersect?(names(list)) }
          [*far, [*near.flatten, *list]]
        end
      end

      def names(branches) = branches.map(&:names).reduce(:|)

      def refused?(branches, used)
        refusal = branches.filter_map(&:refusal).first || (USED if names(branches).intersect?(used))
        branches.each { |branch| @refusals[branch.name] = refusal } if refusal
      end

      def spell(branches)
        @arguments.map { |all| (all & branches).map { { _1.name => _1.inner } } }.reject(&:empty?)
      end

      def part(branches)
        reflections = @models.product(names(branches).to_a).filter_map { _1._reflect_on_association(_2) }
        columns = reflections.reject { _1.belongs_to? || _1.through_reflection? }.flat_map(&:join_foreign_key).uniq
        Part.new(spell(branches), names(branches), columns)
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/association_storage"
require_relative "../rails/active_record/models"
require_relative "../rails/active_record/statements"
require_relative "../stock/stock"
require_relative "shortcut"

module Props
  # Walks a loaded association's records without making its proxy, which is a whole Relation.
  # @api private
  class Associations < Shortcut
    WALKING_METHODS = %i[map each each_with_index records load_target to_a to_ary empty? blank? present?].freeze

    def initialize
      super
      @verdicts = Hash.new { |by_model, model| by_model[model] = {} }.compare_by_identity
    end

    # What walking `owner.name` walks, or nil if the view is to call that reader.
    def records(owner, name)
      model = Native.sole_class(owner) or return
      verdict = @verdicts[model][name]
      return AssociationStorage.loaded_target(owner, name) if verdict

      first_records(owner, model, name) if verdict.nil?
    end

    # Runs the checks that need no record.
    def check(model)
      model.reflect_on_all_associations.select(&:collection?).each do |reflection|
        attempt(model, reflection.name) { expect_stock_reader(model, reflection) }
      end
    end

    private

    # The first owner gets its real proxy, which shows what making one involves.
    def first_records(owner, model, name)
      reflection = (model.reflect_on_association(name) if Models.model?(model))
      return decide(model, name) { refuse } unless reflection&.collection?
      return unless AssociationStorage.loaded_without_proxy?(owner, name)

      proxy = nil
      decide(model, name) do
        expect_stock_reader(model, reflection)
        queries = Statements.count { proxy = owner.public_send(name) }
        expect_plain_proxy(proxy, queries)
      end
      proxy
    end

    def decide(model, name)
      @verdicts[model][name] = attempt(model, name) { yield.then { true } } || false
      nil
    end

    def expect_stock_reader(model, reflection)
      expect_stock(model, reflection.name, :association)
      expect_stock(reflection.association_class, *AssociationStorage::METHODS)
      return unless reflection.scope&.arity&.nonzero?

      refuse("its scope takes the owner", "Use a scope with no argument.")
    end

    def expect_plain_proxy(proxy, queries)
      refuse("its scope runs a query", "Move the query out of the scope.") if queries.positive?
      expect_stock(Stock.owner_of(proxy), *WALKING_METHODS)
    end
  end
end

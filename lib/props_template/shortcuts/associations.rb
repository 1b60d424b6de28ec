# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/association_storage"
require_relative "../rails/active_record/models"
require_relative "../rails/active_record/statements"
require_relative "../stock/stock"
require_relative "../stock/verdict"
require_relative "shortcut"

module Props
  # Walks or counts a loaded association's records without making its proxy, which is a whole Relation.
  # @api private
  class Associations < Shortcut
    # The answer of a reader's verdict. It holds the verdict on the proxy, once there has been a real one.
    Proof = Struct.new(:verdict)

    def initialize(...)
      super
      @served = {}.compare_by_identity
    end

    # What `owner.name` holds, or nil if the view is to call that reader.
    def records(owner, name)
      model = Native.sole_class(owner)
      return unless model

      is_served = @served[model]&.[](name)
      return AssociationStorage.loaded_target(owner, name) if is_served

      first_records(owner, model, name) if is_served.nil?
    end

    # Runs the checks that need no record.
    def check(model)
      model.reflect_on_all_associations.select(&:collection?).each { |it| reader_verdict(model, it.name) }
    end

    private

    def first_records(owner, model, name)
      return remember(model, name, nil) unless Models.model?(model) && AssociationStorage.collection(model, name)
      return unless AssociationStorage.loaded_without_proxy?(owner, name)

      verdict = reader_verdict(model, name)
      proof = verdict.answer
      return prove(verdict, owner, name) if proof && !proof.verdict&.confirmed?(@stamp)

      remember(model, name, proof&.verdict) && AssociationStorage.loaded_target(owner, name)
    end

    # Gives whether the association is served.
    def remember(model, name, verdict)
      refusal = verdict&.refusal
      note_reason(model, name, refusal.cause, refusal.remedy) if refusal
      is_served = (@served[model] ||= {})[name] = !verdict.nil? && refusal.nil?
      true if is_served
    end

    def reader_verdict(model, name)
      judge(model, :association, name, model:) do
        reflection = AssociationStorage.relied_on(model, name)
        refuse_override(Stock.find(model, name)) unless AssociationStorage.generated?(model, name)
        expect_stock(model, :association)
        expect_stock(reflection.association_class, *AssociationStorage::METHODS)
        refuse("Rails reports each use of it as deprecated") if AssociationStorage.deprecated?(reflection)
        refuse("its scope takes the owner") if reflection.scope&.arity&.nonzero?
        Proof.new
      end
    end

    # The first owner gets its real proxy, which shows what making one involves.
    def prove(verdict, owner, name)
      target = AssociationStorage.loaded_target(owner, name)
      proxy = nil
      queries = Statements.count { proxy = owner.public_send(name) }
      proved = verdict.answer.verdict = Verdict.new(@stamp) { expect_plain_proxy(proxy, queries) }
      disprove(proved, owner.class, name) if proved.answer && !AssociationStorage.holds?(proxy, target)
      remember(owner.class, name, proved)
      proxy
    end

    def expect_plain_proxy(proxy, queries)
      refuse("its scope runs a query") if queries.positive?
      refuse("its reader gives no association") unless AssociationStorage.proxy?(proxy)
      rely_on(proxy.klass, :default_scopes)
      expect_stock(proxy.class, *AssociationStorage::PROXY_METHODS)
      AssociationStorage.extensions(proxy).product(AssociationStorage::PROXY_METHODS) do |extension, name|
        method = Stock.find(extension, name)
        refuse_override(method) if method
      end
      true
    end
  end
end

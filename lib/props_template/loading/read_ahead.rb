# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/association_storage"
require_relative "../rails/active_record/models"
require_relative "../shortcuts/records"
require_relative "../shortcuts/shortcut"
require_relative "../stock/stock"

module Props
  # Guesses the keys that a `cache!` in a loop will be given next, without running any of the application's code.
  # The cache reads them at once. Each `cache!` still computes its own key, so a wrong guess costs only time.
  # @api private
  class ReadAhead < Shortcut
    BATCH = 1000

    # The guesses of one template may fail this often before it gets no more.
    MAX_FAILURES = 3

    UNRELATED = ["its key is not made of the loop's element, its loaded associations and constants",
                 "Use the element itself in the key, such as [post, post.author]."].freeze

    def initialize(document, shortcuts)
      super()
      @document = document
      @records = shortcuts.records
      @failures = Hash.new(0).compare_by_identity
      @batches = {}.compare_by_identity
    end

    # The keys of the coming elements, starting with that of the present one, or nil. +site+ names the caller.
    def guesses(site, key)
      return if @failures[site] >= MAX_FAILURES

      loops = @document.loops.filter_map { |items| as_array(items) }
      return unless loops.any? { |items| items.size > 1 }

      parts = key.instance_of?(Array) ? key : [key]
      keys = coming_keys(loops, parts) or return failed(site)
      parts.equal?(key) ? keys : keys.map(&:first)
    end

    # Says that the guesses for +site+ were of no use.
    def failed(site)
      note_reason(nil, "cache!", *UNRELATED) if (@failures[site] += 1) == MAX_FAILURES
      nil
    end

    # Whether it is safe to read from +store+ ahead of time, in one call.
    def batches?(store)
      @batches.fetch(store) { @batches[store] = attempt(nil, "cache!") { expect_stock_reads(store) } || false }
    end

    # Whether expanding +part+ of a key runs only Rails' own code.
    def inert?(part)
      case part
      when String, Symbol, Numeric, nil, true, false then true
      when Array then part.instance_of?(Array) && part.all? { |inner| inert?(inner) }
      else Kernel === part && stock_record?(part)
      end
    end

    private

    def expect_stock_reads(store)
      expect_stock_throughout(Stock.owner_of(store), :read, :read_multi)
      true
    end

    def stock_record?(record)
      return false unless @records.stock_cache_key?(record.class)

      Native.sole_class(record) || !record.singleton_methods.intersect?(Records::CACHE_KEY_METHODS)
    end

    def as_array(items)
      return items if Array === items

      items.records if Models.relation?(items) && items.loaded?
    end

    def coming_keys(loops, parts)
      (loops.size - 1).downto(0) do |depth|
        index = position(loops[depth], parts) or next
        recipe = parts.map { |part| recipe_for(loops[depth][index], part) }
        return coming(loops, depth, index).map { |element| recipe.map { |step| step.call(element) } }
      end
      nil
    end

    # The element that is part of the key, or else the first that has such a part as an association. A constant in
    # the key may happen to equal an element, so records come first.
    def position(items, parts)
      records, others = parts.partition { |part| Kernel === part && Models.model?(part.class) }
      index_among(items, records) ||
        (items.index { |item| records.any? { |record| AssociationStorage.name_of(item, record) } } if records.any?) ||
        index_among(items, others)
    end

    def index_among(items, parts) = (items.index { |item| parts.any? { |part| part.equal?(item) } } if parts.any?)

    def recipe_for(element, part)
      return ->(other) { other } if part.equal?(element)

      name = AssociationStorage.name_of(element, part) unless part.nil?
      name ? ->(other) { AssociationStorage.held_by(other, name) } : ->(_) { part }
    end

    # The rest of a loop. If that walks an association, the same one of the outer loop's coming elements follows.
    def coming(loops, depth, index)
      elements = loops[depth][index, BATCH]
      name = nil
      owner = (loops[depth - 1].index { |it| name = AssociationStorage.name_of(it, loops[depth]) } if depth.positive?)
      return elements unless owner

      coming(loops, depth - 1, owner).drop(1).each do |other|
        break if elements.size >= BATCH

        elements.concat(Array(AssociationStorage.held_by(other, name)))
      end
      elements.first(BATCH)
    end
  end
end

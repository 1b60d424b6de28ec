# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/models"
require_relative "../rails/active_support/stores"
require_relative "../shortcuts/records"
require_relative "../shortcuts/shortcut"
require_relative "../stock/checks"
require_relative "../stock/stock"
require_relative "coming_keys"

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

    ALIKE = "A read_multi that treats keys as that read does would let a loop read them at once."

    def initialize(document, shortcuts)
      super()
      @document = document
      @records = shortcuts.records
      @failures = Hash.new(0).compare_by_identity
      @batches = {}.compare_by_identity
    end

    # At most +limit+ keys of coming elements, starting with the present one's, or nil. +site+ names the caller.
    def guesses(site, key, limit)
      return if @failures[site] >= MAX_FAILURES

      loops = @document.loops.filter_map { |items| as_array(items) }
      return unless loops.any? { |items| items.size > 1 }

      safely { ComingKeys.new(loops, limit).from(key) } || failed(site)
    end

    # Says that the guesses for +site+ were of no use.
    def failed(site)
      note_reason(nil, "cache!", *UNRELATED) if (@failures[site] += 1) == MAX_FAILURES
      nil
    end

    # The block's value, or nil if it raises. Only the view's own call may fail the view.
    def safely(&) = Checks.run(&)

    # Whether it is safe to read from +store+ ahead of time, in one call.
    def batches?(store)
      @batches.fetch(store) { @batches[store] = attempt(nil, "cache!") { expect_batches(store) } || false }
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

    # A wrapper on `read` is taken to treat batches alike if it comes with one on `read_multi`, as a tracer's does.
    def expect_batches(store)
      refuse unless store.is_a?(ActiveSupport::Cache::Store)
      batch_files = Stores.wrappers(store, :read_multi).map { |method| method.source_location&.first }
      alone = Stores.wrappers(store, :read).find { |method| !batch_files.include?(method.source_location&.first) }
      refuse("#{Stock.describe(alone)} has no read_multi beside it", ALIKE) if alone
      true
    end

    def stock_record?(record)
      return false unless @records.stock_cache_key?(record.class)

      Native.sole_class(record) || !record.singleton_methods.intersect?(Records::KEY_METHODS)
    end

    def as_array(items)
      return items if Array === items

      items.records if Models.relation?(items) && items.loaded?
    end
  end
end

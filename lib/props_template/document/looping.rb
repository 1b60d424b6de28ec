# frozen_string_literal: true

require_relative "../loading/hooks"
require_relative "../rails/active_record/models"
require_relative "../stock/stock"

module Props
  # The part of a document that gives its loops their rows, and tells the Loader about them under `batch_loading`.
  # @api private
  module Looping
    def initialize
      super
      loader&.start_document(self)
    end

    # The records of +items+, or nil unless it is a relation that would yield just those.
    def records_of(items)
      items.records if Models.relation?(items) && stock_walk?(Stock.owner_of(items))
    end

    # Says that a dig is after one member of a collection, so that the others need no preloads.
    def note_dig = loader&.note_dig

    # The block gives pairs of a key or a row, and the entry that the cache gave for it. Nothing is loaded for the hits.
    def note_cache_reads = loader&.then { |it| yield.each { |key, entry| it.note_cache_read(key, entry) } }

    def note_cache_read(key, entry) = loader&.note_cache_read(key, entry)

    # Says that a cached block is about to run.
    def note_cache_miss = loader&.note_cache_miss

    def finish
      super
    ensure
      loader&.end_document(self)
    end

    private

    def stock_walk?(type)
      @stock_walks ||= {}.compare_by_identity
      @stock_walks.fetch(type) { @stock_walks[type] = Stock.skippable?(type, :each, :map) }
    end

    def loader = Thread.current[Loading::Hooks::LOADER]
  end
end

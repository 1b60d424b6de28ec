# frozen_string_literal: true

require "active_support/notifications"
require_relative "../../caching/cache_store"

module Props
  # One repeated render: what it gave, and what it cost. WriteGuards drops the writes that are made while one runs.
  # @api private
  class Sandbox
    # Hears of queries and of reads from a cache store. Rails makes no event object for a subscriber of this form.
    module Listener
      def self.start(*) = nil

      def self.finish(name, _id, payload) = Sandbox.current&.note(name, payload)
    end

    EVENTS = /\A(sql\.active_record|cache_read(_multi)?\.active_support)\z/
    NOT_QUERIES = %w[SCHEMA TRANSACTION].freeze

    def self.current = Thread.current[:props_template_sandbox]

    ActiveSupport::Notifications.subscribe(EVENTS, Listener)

    attr_reader :output, :milliseconds, :queries

    def initialize
      @output = @milliseconds = nil
      @queries = 0
      @has_missed = false
    end

    # The block renders.
    def run(&)
      Thread.current[:props_template_sandbox] = self
      start = now
      @output = CacheStore.read_only(&)
      @milliseconds = now - start
      self
    ensure
      Thread.current[:props_template_sandbox] = nil
    end

    # Whether a cache store lacked an entry.
    def missed? = @has_missed

    def note(event, payload)
      case event
      when "sql.active_record" then @queries += 1 unless NOT_QUERIES.include?(payload[:name])
      when "cache_read.active_support" then @has_missed = true unless payload[:hit]
      else @has_missed = true if Array(payload[:hits]).size < Array(payload[:key]).uniq.size
      end
    end

    private

    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
  end
end

# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # What the running thread and Fiber know, as it is now: `Current`, `scoping`, the role and shard, the zone and
  # locale, and the application's own thread-locals. A streamed view runs after the callbacks that set these
  # have undone them.
  # @api private
  class RequestState
    # Rails changes these objects in place, so they are copied as Hashes and Arrays are.
    MUTABLE = %w[
      ActiveSupport::CurrentAttributes ActiveSupport::ExecutionContext::Record ActiveRecord::Scoping::ScopeRegistry
      ActiveRecord::SuppressorRegistry ActiveSupport::TaggedLogging::TagStack I18n::Config
    ].freeze

    # How far into nested containers a copy goes. Beyond that they are shared.
    DEPTH = 6

    # The connection_pool gem notes here what a Fiber has borrowed. A lease ends with its block, so it is never carried.
    LEASE = /\Apool-\d+/

    # One place where state is kept: how to list its names, and to read and write one.
    Store = Struct.new(:names, :get, :set) do
      def read = names.call.to_h { |name| [name, get.call(name)] }

      # Changes only what differs between two readings, because other Fibers may share the rest.
      def change(from, to)
        (from.keys | to.keys).each { |name| set.call(name, to[name]) unless to[name].equal?(from[name]) }
      end
    end

    def self.execution_state(scope)
      Store.new(-> { scope.method_defined?(:active_support_execution_state) ? [:state] : [] },
                ->(_) { scope.current.active_support_execution_state },
                ->(_, state) { scope.current.active_support_execution_state = state })
    end

    FIBER_STORES = [
      Store.new(-> { Thread.current.keys.grep_v(LEASE) - [:__recursive_key__] },
                ->(name) { Thread.current[name] },
                ->(name, value) { Thread.current[name] = value }),
      Store.new(-> { Fiber.current.try(:storage).to_h.keys },
                ->(name) { Fiber[name] },
                ->(name, value) { Fiber[name] = value }),
      execution_state(Fiber)
    ].freeze

    THREAD_STORES = [
      Store.new(-> { Thread.current.thread_variables },
                ->(name) { Thread.current.thread_variable_get(name) },
                ->(name, value) { Thread.current.thread_variable_set(name, value) }),
      execution_state(Thread)
    ].freeze

    class << self
      def leases? = Thread.current.keys.grep(LEASE).any? { |name| Thread.current[name] }

      # Under a Fiber scheduler, other requests run on this thread in the middle of a view. What Rails keeps for the
      # whole thread cannot be swapped under them.
      def portable? = !Fiber.scheduler || fiber_isolation?

      private

      def fiber_isolation? = "ActiveSupport::IsolatedExecutionState".safe_constantize&.isolation_level == :fiber
    end

    def initialize
      @copies = {}.compare_by_identity
      @mutable = MUTABLE.filter_map(&:safe_constantize)
      @stores = Fiber.scheduler ? FIBER_STORES : FIBER_STORES + THREAD_STORES
      @waiting = @stores.map { |store| store.read.transform_values { |value| copy(value, DEPTH) } }
      @locale = I18n.locale
    end

    # Runs the block in that state, and then puts back the state that it found. A view keeps a locale of its own.
    def restored(&) = swapped { I18n.with_locale(@locale, &) }

    # Runs the block in the state that is not the present one. Inside +restored+, that is the reader's own.
    def swapped
      swap
      yield
    ensure
      swap
    end

    private

    def swap
      present = @stores.map(&:read)
      @stores.zip(present, @waiting) { |store, from, to| store.change(from, to) }
      @waiting = present
    end

    def copy(value, depth)
      return value unless depth.positive? && changeable?(value)

      @copies.fetch(value) { copy_parts(@copies[value] = value.dup, depth - 1) }
    end

    def changeable?(value) = [Hash, Array, *@mutable].any? { |kind| kind === value } && !value.frozen? # rubocop:disable Style/CaseEquality

    def copy_parts(copy, depth)
      case copy
      when Hash then copy.transform_values! { |part| copy(part, depth) }
      when Array then copy.map! { |part| copy(part, depth) }
      else copy_variables(copy, depth)
      end
      copy
    end

    def copy_variables(object, depth)
      object.instance_variables.each do |name|
        object.instance_variable_set(name, copy(object.instance_variable_get(name), depth))
      end
    end
  end
end

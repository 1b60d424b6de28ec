# frozen_string_literal: true

module Props
  # What the running thread and Fiber know, as it is now: `Current`, `scoping`, the role and shard, the zone and
  # locale, and the application's own thread-locals. A streamed view runs after the callbacks that set these
  # have undone them.
  class RequestState
    # Rails changes these objects in place, so they are copied as Hashes and Arrays are.
    MUTABLE = %w[
      ActiveSupport::CurrentAttributes ActiveSupport::ExecutionContext::Record ActiveRecord::Scoping::ScopeRegistry
      ActiveRecord::SuppressorRegistry ActiveSupport::TaggedLogging::TagStack I18n::Config
    ].freeze

    # How far into nested containers a copy goes. Beyond that they are shared.
    DEPTH = 6

    # One place where state is kept: how to list its names, and to read and write one.
    Store = Struct.new(:names, :get, :set) do
      def read = names.call.to_h { |name| [name, get.call(name)] }

      def write(values) = (names.call | values.keys).each { |name| set.call(name, values[name]) }
    end

    STORES = [
      Store.new(-> { Thread.current.keys - [:__recursive_key__] },
                ->(name) { Thread.current[name] },
                ->(name, value) { Thread.current[name] = value }),
      Store.new(-> { Thread.current.thread_variables },
                ->(name) { Thread.current.thread_variable_get(name) },
                ->(name, value) { Thread.current.thread_variable_set(name, value) }),
      Store.new(-> { [Thread, Fiber].select { |scope| scope.method_defined?(:active_support_execution_state) } },
                ->(scope) { scope.current.active_support_execution_state },
                ->(scope, state) { scope.current.active_support_execution_state = state }),
      Store.new(-> { Fiber.current.try(:storage).to_h.keys },
                ->(name) { Fiber[name] },
                ->(name, value) { Fiber[name] = value })
    ].freeze

    def initialize
      @copies = {}.compare_by_identity
      @mutable = MUTABLE.filter_map(&:safe_constantize)
      @values = STORES.map { |store| store.read.transform_values { |value| copy(value, DEPTH) } }
      @locale = I18n.locale
    end

    # Runs the block in that state, and then puts back the state that it found. A view keeps a locale of its own.
    def restored(&)
      found = STORES.map(&:read)
      STORES.zip(@values) { |store, values| store.write(values) }
      I18n.with_locale(@locale, &)
    ensure
      STORES.zip(found) { |store, values| store.write(values) }
    end

    private

    def copy(value, depth)
      return value unless depth.positive? && changeable?(value)

      @copies.fetch(value) { copy_parts(@copies[value] = value.dup, depth - 1) }
    end

    def changeable?(value) = [Hash, Array, *@mutable].any? { |kind| kind === value } && !value.frozen? # rubocop:disable Style/CaseEquality

    def copy_parts(copy, depth)
      case copy
      when Hash then copy.transform_values! { |part| copy(part, depth) }
      when Array then copy.map! { |part| copy(part, depth) }
      else copy.instance_variables.each { copy.instance_variable_set(_1, copy(copy.instance_variable_get(_1), depth)) }
      end
      copy
    end
  end
end

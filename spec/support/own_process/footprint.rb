# frozen_string_literal: true

# Notes what the gem does to the rest of its process. It is required before the gem.
module Footprint
  GEM = %r{/lib/props_template(/|\.rb)}

  # A class with no name is the gem's or the application's, and no patch to Rails.
  OURS = /\A(#<Class:)?(Props\b|0x)/

  # A subscriber's pattern is shown as those of these that it matches, if there are any.
  EVENTS = %w[delete delete_matched delete_multi read read_multi write].map { "cache_#{_1}.active_support" } +
           %w[sql.active_record]

  # What a module or a thread may hold without keeping anything.
  FLAGS = [NilClass, TrueClass, FalseClass, Integer, Symbol, Thread::Mutex].freeze

  # On Module.
  module Mixing
    %i[include prepend].each do |name|
      define_method(name) { |*modules| super(*modules).tap { Footprint.note_mixing(modules, self) } }
    end
  end

  # On the notifier.
  module Subscribing
    def subscribe(pattern = nil, *, **)
      super.tap { Footprint.subscribers[_1] = pattern if Footprint.by_gem?(depth: 4) }
    end

    def unsubscribe(subscriber) = super.tap { Footprint.subscribers.delete(subscriber) }
  end

  # On the executor and the reloader.
  module Hooking
    %i[to_run to_complete to_prepare before_class_unload after_class_unload register_hook].each do |name|
      define_method(name) do |*arguments, **options, &block|
        Footprint.found << "callback #{name}" if Footprint.by_gem?(depth: 1)
        super(*arguments, **options, &block)
      end
    end
  end

  @found = []
  @subscribers = {}.compare_by_identity

  class << self
    attr_reader :found, :subscribers

    def start
      Module.prepend(Mixing)
      ActiveSupport::Notifications::Fanout.prepend(Subscribing)
      [ActiveSupport::ExecutionWrapper, ActiveSupport::Reloader].each { _1.singleton_class.prepend(Hooking) }
    end

    # Whether the gem is among the nearest callers of the hook that asks.
    def by_gem?(depth:)
      frames = caller_locations.reject { _1.path == __FILE__ || _1.path.start_with?("<internal:") }
      frames.first(depth).any? { GEM.match?(_1.path) }
    end

    def note_mixing(modules, type)
      return if ours?(type) || !by_gem?(depth: 1)

      type = ActiveSupport::Cache::Store if type <= ActiveSupport::Cache::Store
      @found.concat(modules.map { "module #{title(_1)} #{title(type).sub(/\A#<Class:(.*)>\z/, "\\1")}" })
    end

    # All that is there now, and was not at the last call.
    def news
      all = (@found + events + holders + thread_keys + traces).uniq
      (all - @told.to_a).tap { @told = all | @told.to_a }
    end

    private

    def title(type) = Module.instance_method(:to_s).bind_call(type)

    def events
      names = @subscribers.values.flat_map { |pattern| EVENTS.grep(pattern).presence || [pattern] }
      names.map { "subscriber #{_1}" }
    end

    def ours?(type) = OURS.match?(title(type))

    def modules = ObjectSpace.each_object(Module).to_a

    def keeps?(value) = FLAGS.none? { value.is_a?(_1) } && !(value.respond_to?(:empty?) && value.empty?)

    def holders
      modules.select { |type| ours?(type) && type.instance_variables.any? { keeps?(type.instance_variable_get(_1)) } }
             .reject { _1 <= Rails::Railtie || title(_1).include?("0x") }.map { "holder #{title(_1)}" }
    end

    def thread_keys
      state = defined?(ActiveSupport::IsolatedExecutionState) ? ActiveSupport::IsolatedExecutionState : {}
      keys = Thread.current.keys.select { keeps?(Thread.current[_1]) } + Thread.current.thread_variables
      keys << :props_template_statements if state[:props_template_statements]
      keys.grep(/props/).map { "holder #{_1}" }
    end

    # The methods and variables that the gem has put straight into someone else's module.
    def traces
      modules.reject { ours?(_1) }.flat_map do |type|
        methods = (type.instance_methods(false) + type.private_instance_methods(false)).select do |name|
          method = type.instance_method(name)
          method.owner.equal?(type) && GEM.match?(method.source_location&.first)
        end
        (methods + type.instance_variables.grep(/props/)).map { "trace #{title(type)} #{_1}" }
      end
    end
  end
end

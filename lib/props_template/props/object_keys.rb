# frozen_string_literal: true

require_relative "../native"

module Props
  # Lets a key have the name of a method that every object has. The method keeps the calls that mean
  # something to it: `json.class` is Ruby's, and `json.class "wide"` is a key.
  # @api private
  module ObjectKeys
    WORD = /\A[a-z][a-z_]*\z/

    # These take arguments, but none that makes sense for a builder.
    BARE_ONLY = %i[clone display methods with].freeze

    DSL_CALL = ->(type, name) { name.is_a?(Symbol) && name.end_with?("!") && type.method_defined?(name) }

    # These keep the arguments that pass the test, which also gets the builder's class.
    KEPT_CALLS = {
      **%i[tap then yield_self].index_with(->(_, arguments) { arguments.empty? }),
      extend: ->(_, arguments) { arguments.first.is_a?(Module) },
      method: ->(type, arguments) { arguments.size == 1 && DSL_CALL.call(type, arguments.first) },
      try: ->(type, arguments) { arguments.empty? || DSL_CALL.call(type, arguments.first) }
    }.freeze

    METHOD = Kernel.instance_method(:method)

    # Libraries add methods to Object as they load, so this runs again before each template compiles.
    def self.refresh
      keys = Native::KeyMethods
      (Object.public_instance_methods - keys.instance_methods(false) - KEPT_CALLS.keys).grep(WORD) do |name|
        keys.__send__(:share_with_keys, name) if BARE_ONLY.include?(name) || Object.instance_method(name).arity.zero?
      end
    end

    KEPT_CALLS.each do |name, kept|
      define_method(name) do |*arguments, &block|
        kept.call(self.class, arguments) ? super(*arguments, &block) : set!(name, *arguments, &block)
      end
    end

    # False for a key, used before or not. Ruby asks this before an implicit conversion such as `to_ary`.
    def respond_to?(name, include_all = false) # rubocop:disable Style/OptionalBooleanParameter
      super && (Object.method_defined?(name) || METHOD.bind_call(self, name).owner != Native::KeyMethods)
    end

    refresh
  end
end

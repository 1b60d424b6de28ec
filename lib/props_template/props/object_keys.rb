# frozen_string_literal: true

module Props
  # Lets a key have the name of a method that every object has. The method keeps the calls that mean
  # something to it: `json.class` is Ruby's, and `json.class "wide"` is a key.
  module ObjectKeys
    WORD = /\A[a-z][a-z_]*\z/

    # These take arguments, but none that makes sense for a builder.
    BARE_ONLY = %i[clone display methods with].freeze

    DSL_CALL = ->(name) { name.is_a?(Symbol) && name.end_with?("!") && Template.method_defined?(name) }

    # These keep the arguments that pass the test.
    KEPT_CALLS = {
      tap: :empty?.to_proc,
      then: :empty?.to_proc,
      yield_self: :empty?.to_proc,
      extend: ->(arguments) { arguments.first.is_a?(Module) },
      method: ->(arguments) { arguments.size == 1 && DSL_CALL.call(arguments.first) },
      try: ->(arguments) { arguments.empty? || DSL_CALL.call(arguments.first) }
    }.freeze

    METHOD = Kernel.instance_method(:method)

    # Libraries add methods to Object as they load, so this runs again before each template compiles.
    def self.refresh
      keys = Native::KeyMethods
      (Object.public_instance_methods - keys.instance_methods(false) - KEPT_CALLS.keys).grep(WORD) do |name|
        keys.__send__(:share_with_keys, name) if BARE_ONLY.include?(name) || Object.instance_method(name).arity.zero?
      end
    end

    # Whether +name+ and `set!`, with a value and on a builder of +type+, do nothing but set that key.
    def self.plain_key?(type, name)
      keys = [Native::KeyMethods, Native::Jbuilder].find { |it| type <= it } or return false
      return false if type.instance_method(:set!).source_location

      is_defined = type.method_defined?(name) || type.private_method_defined?(name)
      !is_defined || type.instance_method(name).owner.equal?(keys)
    end

    KEPT_CALLS.each do |name, kept|
      define_method(name) do |*arguments, &block|
        kept.call(arguments) ? super(*arguments, &block) : set!(name, *arguments, &block)
      end
    end

    # False for a key, used before or not. Ruby asks this before an implicit conversion such as `to_ary`.
    def respond_to?(name, include_all = false) # rubocop:disable Style/OptionalBooleanParameter
      super && (Object.method_defined?(name) || METHOD.bind_call(self, name).owner != Native::KeyMethods)
    end

    refresh
  end
end

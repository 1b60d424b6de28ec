# frozen_string_literal: true

require "active_support/core_ext/string/inflections"
require "active_support/digest"
require_relative "bad_argument"

module Props
  # A chain of steps that respells keys. It remembers its answers, so a step must depend on the key alone.
  # @api private
  class KeyFormat
    NAMED = { camelize_lower: %i[camelize lower], underscore: %i[underscore], dasherize: %i[dasherize] }.freeze

    # Keys and formats may come from data, so a full memo starts afresh, and long ones are not kept.
    CAPACITY = 4096
    SHARED_CAPACITY = 64
    MAX_REMEMBERED_BYTES = 256

    # A formatter of the jbuilder gem keeps every key for good, and `except:` has it spell words that a client has sent.
    module NoMemo
      def self.[](_key) = nil

      def self.[]=(_key, _spelling); end
    end

    @shared = {}

    class << self
      # Takes the arguments of `key_format!`: names, callables, and hashes of a String method and its arguments.
      def for(arguments) = of(arguments.compact.flat_map { |argument| steps_in(argument) })

      # Each step is a callable, or a String method and its arguments.
      def of(steps)
        return new(steps) unless steps.all?(Array) && steps.join.bytesize <= MAX_REMEMBERED_BYTES

        @shared.clear if @shared.size >= SHARED_CAPACITY
        @shared[steps] ||= new(steps)
      end

      # The format of one of the jbuilder gem's formatters.
      def adapt(formatter)
        copy = formatter.clone(freeze: false)
        copy.instance_variable_set(:@cache, NoMemo)
        new([copy.method(:format)])
      end

      # Tells code apart as well as a cache key can: by its file's content, its line and a sample answer.
      def fingerprint_of(callable)
        code = callable.respond_to?(:source_location) ? callable : callable.method(:call)
        file, line = code.source_location
        [file && file_digest(file), line, sample_answer(callable)].join(":")
      end

      private

      def steps_in(argument)
        return [argument] if argument.respond_to?(:call)

        calls = argument.is_a?(Hash) ? argument.map { |name, with| [name, *with] } : [NAMED.fetch(argument, [argument])]
        unknown = calls.find { |name, *| !name.is_a?(Symbol) || !String.public_method_defined?(name) }
        raise BadArgument, "key_format! takes callables and String methods, not #{unknown.first.inspect}" if unknown

        calls
      end

      def file_digest(file)
        return unless File.file?(file)

        @shared[[file, File.mtime(file)]] ||= ActiveSupport::Digest.hexdigest(File.binread(file))
      end

      def sample_answer(callable)
        callable.call(+"sample_key-forID")
      rescue StandardError => e
        e.class
      end
    end

    def initialize(steps)
      @steps = steps
      @answers = {}
    end

    def call(key)
      @answers.fetch(key) do
        answer = -@steps.inject(key.dup) { |text, step| apply(step, text).to_s }
        next answer if key.bytesize + answer.bytesize > 2 * MAX_REMEMBERED_BYTES

        @answers.clear if @answers.size >= CAPACITY
        @answers[key] = answer
      end
    end

    # Whether a key's spelling may be remembered.
    def stable? = true

    # Differs between formats that spell keys differently.
    def fingerprint
      @fingerprint ||= begin
        steps = @steps.map { |step| step.is_a?(Array) ? step.join(":") : KeyFormat.fingerprint_of(step) }
        ActiveSupport::Digest.hexdigest([*steps, *ActiveSupport::Inflector.inflections.acronyms.values].join(","))
      end
    end

    private

    def apply(step, text) = step.is_a?(Array) ? text.public_send(*step) : step.call(text)
  end
end

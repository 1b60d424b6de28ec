# frozen_string_literal: true

require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../compare/summary"
require_relative "../code/answers"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "action_host"
require_relative "response"

module Props
  module Types
    # Follows an action and its callbacks, to learn which views it renders, and with which variables.
    #
    #   before_action { @post = Post.find_by(slug: params[:slug]) }  # @post is a Post or nil
    #   def show = @post ? render(:full) : head(:not_found)          # "full" has a Post, and 404 has no body
    # @api private
    class Actions
      # +own+ has those of the +responses+ that come from the action and not from a callback.
      Summary = Struct.new(:responses, :own, :parameters)

      attr_reader :calls

      def initialize(calls, files)
        @calls = calls
        @files = files
        @answers = Answers.new
        @summaries = {}
      end

      def summary(controller, action) = @summaries[[controller, action]] ||= summarize(controller, action)

      # The responses of the handlers of `rescue_from`, which may come after any part of an action.
      def rescued(controller)
        receiver = Value::Instance.new(controller, [])
        Controllers.rescuers(controller).flat_map { |handler| callback(receiver, handler, {})&.responses.to_a }
      end

      # The Outcome of +method+ where the controller has +variables+, or nil if its code is not the application's.
      def follow(receiver, method, arguments, variables, is_around: false)
        entry = @files.entry(method)
        return if entry.nil? || entry.macro?

        outcome = run(receiver, entry, method, variables, [arguments, is_around])
        declared = calls.signatures.returned(method, entry, receiver.type)
        declared ? outcome.dup.tap { |it| it.value = declared } : outcome
      end

      private

      def summarize(controller, action)
        receiver = Value::Instance.new(controller, [])
        outcomes = []
        variables = Controllers.callbacks(controller, action).reduce({}) do |held, found|
          outcome = (held && callback(receiver, found.code, held)) or next held
          outcomes << outcome
          found.is_sure ? outcome.variables : joined(held, outcome.variables)
        end
        own = variables ? perform(receiver, action, variables) : ActionHost::Outcome.new([], nil, [], [])
        outcomes << own
        Summary.new(outcomes.flat_map(&:responses).uniq, own.responses, outcomes.flat_map(&:parameters).uniq)
      end

      # nil for one that cannot be followed.
      def callback(receiver, code, variables)
        return @files.block(code)&.then { |it| run(receiver, it, nil, variables, [[], false]) } if code.is_a?(Proc)

        method = Reflection.find(receiver.type, code) if code.is_a?(Symbol)
        follow(receiver, method, [Value::SPLAT], variables, is_around: true) if method
      end

      # An action that has not answered by its end renders its own view.
      def perform(receiver, action, variables)
        method = Reflection.find(receiver.type, action)
        outcome = (method && follow(receiver, method, [], variables)) || ActionHost::Outcome.new([], variables, [], [])
        last = outcome.variables ? Response.rendered([], outcome.variables) : []
        ActionHost::Outcome.new([], nil, outcome.responses + last, outcome.parameters)
      end

      def run(receiver, entry, method, variables, (arguments, is_around))
        unknown = ActionHost::Outcome.new(Value::UNKNOWN, variables, [], [])
        @answers.fetch([receiver, entry, method&.name, variables, arguments, is_around], entry, unknown) do
          ActionHost.new(self, receiver, entry, method, variables).outcome(arguments, is_around:)
        end
      end

      def joined(one, other)
        return one unless other

        (one.keys | other.keys).index_with { |name| Value.union(*[one, other].map { _1.fetch(name, Value::UNSET) }) }
      end
    end
  end
end

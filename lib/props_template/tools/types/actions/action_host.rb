# frozen_string_literal: true

require_relative "../code/method_host"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "../values/methods"
require_relative "response"

module Props
  module Types
    # A controller, as the `self` of an action or a callback. Its instance variables pass from one method to the next,
    # and a way through the code ends where it answers.
    # @api private
    class ActionHost < MethodHost
      # What a method did. +variables+ are those that it leaves, or nil if it always answers or raises.
      Outcome = Struct.new(:value, :variables, :responses, :parameters)

      PARAMETERS = [:parameters].freeze
      FORMAT = [:format].freeze

      LEAVING = %w[redirect_back redirect_back_or_to redirect_to send_data send_file].freeze
      NAMING_ONE = %w[[] dig fetch has_key? include? key?].freeze
      NAMING_ALL = %w[expect permit require slice values_at].freeze

      # +actions+ follows the other methods of the controller.
      def initialize(actions, receiver, entry, method, variables)
        super(actions.calls, receiver, entry, method, variables)
        @actions = actions
        @responses = []
        @parameters = []
        @at_yields = []
        keep(variables)
      end

      # With +is_around+, the variables are those at the method's `yield`.
      def outcome(arguments, is_around: false)
        value = run(arguments)
        state = (@at_yields.reduce(:join) if is_around) || flow.state
        Outcome.new(value, (state.shared_variables if state.reached?), @responses.uniq, @parameters.uniq)
      end

      def variable(name, held) = held.include?(:unset) ? Value.union(held - Value::UNSET, super) : held

      def assigned(node) = as_left(node.text, super)

      def intercept(site)
        @at_yields << flow.state if runs_own_block?(site)
        return respond_in(site) if site.receiver == FORMAT
        return flow.assign(Response::STATUS, site.arguments.first) if sets_status?(site)

        note_parameters(site) if site.receiver == PARAMETERS
      end

      def own_call(site)
        case site.name
        when "params" then PARAMETERS
        when "respond_to" then site.once(FORMAT).then { Value::UNKNOWN }
        when "render_to_string" then to_string(site.arguments)
        when "method" then forget(nil)
        when *Methods::SENDING then sent(*site.arguments)
        when "instance_variable_set" then forget(Value.text(site.arguments.first))
        else answer(site) || follow(site) || super
        end
      end

      def super_call(arguments)
        method = @method&.super_method
        (method && inline(method, arguments || own_arguments)) || super
      end

      def yielding(_node, _arguments)
        @at_yields << flow.state
        Value::UNKNOWN
      end

      private

      def sets_status?(site) = site.name == "status=" && (!site.receiver || site.node.receiver.variable == "response")

      def answer(site)
        case site.name
        when "render" then finish(rendered(site.arguments))
        when "head" then finish(Response.statuses(site.arguments.first).map { |status| Response.bare(:none, status) })
        when "respond_with" then finish(rendered([responder_options(site.arguments.last)]))
        when *LEAVING then finish([])
        end
      end

      def rendered(arguments) = Response.rendered(arguments, flow.state.shared_variables)

      def to_string(arguments)
        note(rendered(arguments).map { |response| response.with(status: :none) })
        Value::STRING
      end

      # The responders gem renders the action's view if there is one.
      def responder_options(last)
        pairs = Value.known_pairs(last)
        Value.dict({ status: pairs[:status], template: pairs[:default_template] }.compact)
      end

      def note(responses) = (@responses.concat(responses) if flow.state.reached?)

      def finish(responses)
        note(responses)
        flow.leave(:answer, [])
      end

      # The block of another format never runs for JSON, and that of `any` may.
      def respond_in(site)
        formats = site.arguments.map { |argument| Value.text(argument) }
        if site.name == "json" then site.once
        elsif (site.name in "any" | "all") && (formats.empty? || formats.intersect?(["json", nil])) then site.repeated
        end
        Value::UNKNOWN
      end

      def note_parameters(site)
        named = NAMING_ALL.include?(site.name) ? site.arguments : site.arguments.first(NAMING_ONE.count(site.name))
        @parameters.concat(named.flat_map { |it| [*Value.text(it), *Value.known_pairs(it).keys.map(&:to_s)] })
        nil
      end

      def forget(name)
        names = name ? [name] : flow.state.shared_variables.keys
        names.each { |it| flow.assign(it, Value::UNKNOWN) }
        Value::UNKNOWN
      end

      # A method whose name is computed may assign anything.
      def sent(name = nil, *arguments)
        method = Value.text(name)&.then { |text| Reflection.find(@receiver.type, text) }
        method ? inline(method, arguments) || calls.own(@receiver, method.name.name, arguments) : forget(nil)
      end

      def runs_own_block?(site)
        name = @method&.parameters&.assoc(:block)&.last or return false
        passed = site.block.children.first if site.block&.kind == :block_pass
        (passed && passed.text == name.name.delete("&")) || site.node.receiver&.variable == name.name
      end

      def follow(site)
        method = Reflection.find(@receiver.type, site.name) or return
        forget("@#{site.name.chomp("=")}") if site.name.match?(/\w=\z/)
        inline(method, site.arguments)&.tap { site.perhaps }
      end

      # nil for a method whose code is not the application's.
      def inline(method, arguments)
        outcome = @actions.follow(@receiver, method, arguments, flow.state.shared_variables) or return
        note(outcome.responses)
        @parameters.concat(outcome.parameters)
        return flow.leave(:answer, []) unless outcome.variables

        keep(outcome.variables)
        outcome.value
      end

      def keep(variables)
        variables.each do |name, held|
          value = as_left(name, held)
          flow.assign(name, value) unless flow.state.variables[name] == value
        end
      end

      # What this method may make of +value+ in the variable +name+, in ways that are not followed.
      def as_left(name, value)
        body = @entry.body
        return Value::UNKNOWN if body.unsteady?(name)

        body.mentions?(name) && body.changes?(name) ? Value.changed(value) : value
      end
    end
  end
end

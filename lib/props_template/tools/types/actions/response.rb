# frozen_string_literal: true

require "rack/utils"
require "active_support/core_ext/enumerable"
require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # One way in which an action answers.
    #
    # +body+ is :view, :json for other JSON, :other or :none. A view has its +name+ as it was written, which is nil for
    # the action's own and :any for a computed one, its +variables+, and the `layout:` that it was given, or nil.
    # +status+ is a number, nil if it is computed, and :none for a view that is rendered to a String.
    # @api private
    class Response < Shape.define(:body, :status, :name, :variables, :layout)
      BODIES = { json: :json, **%i[body file html inline js plain xml renderable].index_with(:other) }.freeze

      # Rack has had both names for this one.
      STATUSES = Rack::Utils::SYMBOL_TO_STATUS_CODE.merge(unprocessable_entity: 422, unprocessable_content: 422).freeze

      # What `response.status =` has set passes from method to method as this variable, which no code can name.
      STATUS = "@response status"

      class << self
        # Those of `render(*arguments)`, where the controller has +variables+.
        def rendered(arguments, variables)
          options = options_in(arguments) or return [new(:view, nil, :any, variables, nil)]
          body = BODIES.find { |key, _| options.key?(key) }&.last
          statuses(options[:status] || variables[STATUS]).flat_map do |status|
            next bare(body, status) if body

            locals = Value.known_pairs(options[:locals]).transform_keys(&:to_s)
            assigns = Value.known_pairs(options[:assigns]).transform_keys { |name| "@#{name}" }
            names(options).map { |name| new(:view, status, name, variables.merge(locals, assigns), options[:layout]) }
          end
        end

        def bare(body, status) = new(body, status, nil, {}, nil)

        def statuses(value)
          return [200] unless value

          value.map do |option|
            next 200 if option == :unset

            status = Value.only([option], Value::Literal)&.value
            STATUSES[status] || (status.to_s.to_i if status.to_s.match?(/\A[1-5]\d\d\b/))
          end.uniq
        end

        private

        def options_in(arguments)
          first, second = arguments
          return {} unless first
          return Value.pairs(first) if first.any?(Value::Dict)

          (second ? Value.pairs(second) : {})&.merge(template: first)
        end

        # A partial that is given an object or a collection has locals that are not seen here.
        def names(options)
          return options[:partial].map { |it| partial(Value.text([it]), options) } if options.key?(:partial)

          value = options[:template] || options[:action] or return [nil]
          value.map { |option| Value.text([option]) || :any }
        end

        def partial(name, options)
          name && !options.keys.intersect?(%i[collection object]) ? name.sub(%r{[^/]*\z}, '_\0') : :any
        end
      end
    end
  end
end

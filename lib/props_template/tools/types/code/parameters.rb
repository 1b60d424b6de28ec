# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # Gives the arguments of a call to the parameters of a method.
    # @api private
    module Parameters
      class << self
        # The Value of each parameter, by name. One that takes its default is left out.
        def bind(parameters, arguments)
          names = parameters.group_by(&:first).transform_values { |found| found.map { |_, name| name.to_s } }
          all = names.values.flatten.index_with(Value::UNKNOWN)
          return all if arguments.include?(Value::SPLAT)

          keywords = (arguments.last if ends_in_keywords?(names, arguments))
          positional = keywords ? arguments[...-1] : arguments
          has_room = positional.size < [*names[:req], *names[:opt]].size
          given = by_position(parameters, positional).merge(by_keyword(names, keywords, has_room))
          all.except(*names[:opt], *names[:key]).merge(given)
        end

        private

        def ends_in_keywords?(names, arguments)
          names.keys.intersect?(%i[key keyreq keyrest]) && arguments.size > names[:req].to_a.size &&
            arguments.last.any? { |option| option in Value::Dict | :unknown }
        end

        # Required parameters are served first, wherever they stand.
        def by_position(parameters, values)
          spare = values.size - parameters.count { |kind, _| kind == :req }
          left = values.dup
          parameters.each_with_object({}) do |(kind, name), bound|
            if kind == :req then bound[name.to_s] = left.shift || Value::UNKNOWN
            elsif kind == :opt && (spare -= 1) >= 0 then bound[name.to_s] = left.shift
            elsif kind == :rest then bound[name.to_s] = Value.tuple(left.shift([spare, 0].max))
            end
          end
        end

        # What may be keywords may also be a Hash for an optional argument that is left.
        def by_keyword(names, keywords, may_be_positional)
          return {} unless keywords

          wanted = [*names[:keyreq], *names[:key]]
          pairs = Value.pairs(keywords) if Value.only(keywords, Value::Dict)&.optional&.empty?
          return [*wanted, *names[:opt]].index_with(Value::UNKNOWN) if pairs.nil? || may_be_positional

          pairs.transform_keys(&:to_s).slice(*wanted)
        end
      end
    end
  end
end

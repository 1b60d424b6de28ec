# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../document/base_document"
require_relative "nodes/partial"
require_relative "option_check"
require_relative "options"

module Props
  # The part of a Document that reads the arguments of `partial!`.
  # @api private
  module PartialCalls
    # `json.partial!`
    def partial_call(arguments)
      return group { render_as_rails(arguments[0]) } if arguments.size == 1 && arguments[0].instance_of?(Hash)

      case arguments
      in [Options => options] then group { Partial.new(self, partial_alone(options)).render }
      in [Hash => options] then group { render_as_rails(options) }
      in [record] if record.respond_to?(:to_partial_path) then group { render_record(record) }
      in [name, *locals] if locals.size < 2 then named_partial(name, locals.first.to_h)
      else raise BadArgument, "partial! takes options, a record, or a name and locals"
      end
    end

    private

    def render_as_rails(options)
      view = view("partial!")
      locals = options[:locals] || BaseDocument::NO_LOCALS
      OptionCheck.render(options) unless options.size == (options.key?(:locals) ? 2 : 1) && options.key?(:partial)
      if locals.is_a?(Hash) && partialer.renders_as_rails?(options)
        partialer.render_as_rails(options, locals.merge)
      else
        embed_output(view.render(options), options[:partial] || options[:template] || "The template")
      end
    end

    # Jbuilder reads `collection:` beside `as:` as a collection, and anything else as locals.
    def named_partial(name, locals)
      if locals.key?(:collection) && locals.key?(:as)
        options = { partial: name, as: locals[:as], cached: locals[:cached],
                    locals: locals.except(:collection, :as, :cached) }
        array_call([locals[:collection], options], nil)
      else
        group { Partial.new(self, { partial: name, locals: locals.size == 1 && locals[:locals] || locals }).render }
      end
    end

    def partial_alone(options)
      return options if with_partial(options).size == 1 && !options[:partial].last.to_h[:fragment]

      raise Options::InvalidOptionError,
            "partial! opens no node, so it takes no option but the partial. Give the options to a key instead."
    end
  end
end

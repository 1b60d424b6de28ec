# frozen_string_literal: true

require "ripper"
require_relative "../../log"

module Props
  # Finds each `render except:` that Rails would ignore without this gem. A view's outline will not do, because it
  # leaves out the bodies of classes and methods.
  # @api private
  module ExceptUses
    METHODS = %w[render render_to_string].freeze

    # With these, `except:` is Rails' own.
    SERIALIZERS = %w[json xml].freeze

    class << self
      # Such as "app/controllers/posts_controller.rb:12", for the Ruby in +files+.
      def in(files)
        files.sort.flat_map do |file|
          source = File.read(file, encoding: Encoding::UTF_8).scrub
          lines = source.include?("except") ? lines_in(Ripper.sexp(source)) : []
          lines.map { |line| "#{Log.short_path(file)}:#{line}" }
        end
      end

      private

      def lines_in(node) = node.is_a?(Array) ? [*line_of(node), *node.flat_map { |part| lines_in(part) }] : []

      # Without the gem, `Props.render` raises.
      def line_of(node)
        *, receiver, _, (_, name, (line,)), arguments = [nil, nil, *call_in(node)]
        return if !METHODS.include?(name) || (receiver in [_, [:@const, "Props", _]])

        options = option_names(arguments)
        line if options.include?("except") && !options.intersect?(SERIALIZERS)
      end

      # The receiver and its dot if there are any, the name, and the arguments.
      def call_in(node)
        case node
        in [:command | :command_call, *parts] then parts
        in [:method_add_arg, [:fcall | :call, *parts], [:arg_paren, arguments]] then [*parts, arguments]
        else [nil, nil]
        end
      end

      def option_names(arguments)
        arguments = arguments[1] if arguments in [:args_add_block, *]
        pairs = case arguments
                in [*, [:bare_assoc_hash, list]] then list
                in [*, [:hash, [_, list]]] then list
                else []
                end
        pairs.filter_map { |kind, key| key.flatten.grep(String).first&.delete_suffix(":") if kind == :assoc_new }
      end
    end
  end
end

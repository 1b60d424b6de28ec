# frozen_string_literal: true

require "logger" # ActiveSupport before 7.1 uses it without requiring it.
require "active_support"
require "active_support/core_ext/enumerable"
require "active_support/core_ext/object/blank"
require "active_support/core_ext/object/deep_dup"
require "active_support/core_ext/object/try"
require "active_support/json"
require "active_support/time"
require "action_view"

require_relative "props_template/version"
require_relative "props_template/errors"
require_relative "props_template/log"
require_relative "props_template/conflict"
require_relative "props_template/former_paths"

Props::Conflict.check!

require_relative "props_template/native"
require_relative "props_template/config"
require_relative "props_template/rails/action_view/internals"
require_relative "props_template/props/options"
require_relative "props_template/props/helper"
require_relative "props_template/props/template"
require_relative "props_template/props/handler"

# JSON views for Rails, after the design of thoughtbot's props_template.
module Props
  @config = Config.new

  class << self
    # The settings. In Rails they are also `config.props_template`.
    attr_reader :config

    # Renders a document with no view.
    #
    #   Props.encode { |json| json.id 1 }  # => "{\"id\":1}\n"
    def encode
      json = Template.new
      yield json
      json.result!
    end

    # Writes a document to +io+ in chunks as it grows, and returns +io+.
    def stream(io)
      sink = lambda do |chunk|
        io.write(chunk)
        io.flush if io.respond_to?(:flush)
      end
      json = Template.new(nil, sink:)
      yield json
      sink.call(json.result!)
      io
    end

    # Wraps text that is exactly one JSON value, to be written without being parsed into objects.
    #
    #   json.price Props.raw("1.10")  # {"price":1.10}
    def raw(text)
      raise ArgumentError, "Props.raw takes JSON in a String, not #{text.class}" unless text.is_a?(String)

      Native::Raw.parse(Values.text(text))
    rescue EncodingError => e
      raise ArgumentError, "not JSON text: #{e.message}"
    end
  end
end

require_relative "props_template/railtie/railtie" if defined?(Rails)

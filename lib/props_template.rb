# frozen_string_literal: true

require_relative "props_template/dependencies"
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
require_relative "props_template/consumers/standalone_render"

# JSON views for Rails, after the design of thoughtbot's props_template.
module Props
  # These load when they are first used, so that a request pays for none.
  {
    "analysis" => %i[UnclosedBlock],
    "tools/compare" => %i[ComparePatch Comparison Difference Summary ViewState],
    "tools/explain" => %i[Advice ExplainPatch Explanation LineClock],
    "tools/status" => %i[ShortcutSurvey Status]
  }.each do |folder, names|
    names.each { |name| autoload name, "#{__dir__}/props_template/#{folder}/#{name.to_s.underscore}" }
  end

  # Works out the types of views. Only `Props.schema`, the tasks and the settings for types load it.
  module Types
    autoload :Error, "#{__dir__}/props_template/tools/types/error"
  end

  class << self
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

    # The JSON of a view or a partial outside a request, with deferred nodes in place and no newline. It takes the
    # options of Rails' `render`, and a collection gives an array. The default +renderer+ is ApplicationController's.
    #
    #   Props.render(partial: "posts/post", collection: posts, only: "id")  # => "[{\"id\":1},{\"id\":2}]"
    def render(*unnamed, only: nil, except: nil, assigns: {}, renderer: nil, **options) # rubocop:disable Metrics/ParameterLists
      StandaloneRender.refuse_unnamed(unnamed.first, options.keys) unless unnamed.empty?
      StandaloneRender.new(options, Fields.for(only:, except:)).call(renderer, assigns)
    end

    # The JSON Schema of a view's response, as a Hash. Without its +layout+, that of what the view itself writes.
    #
    #   Props.schema("posts/index")  # => {"$schema" => "…", "type" => "object", "properties" => {…}}
    def schema(name, layout: true)
      require_relative "props_template/tools/types/schema"
      Types::Schema.of(name, layout:)
    end

    # Wraps text that is exactly one JSON value, to be written without being parsed into objects.
    #
    #   json.price Props.raw("1.10")  # {"price":1.10}
    def raw(text) = Values.raw(text)

    private

    # Some FormerPaths loaded the classes of the Jbuilder dialect. Only "props_template/jbuilder" installs its handler.
    def const_missing(name)
      name == :Jbuilder && require_relative("props_template/jbuilder/handler") ? const_get(name) : super
    end
  end
end

require_relative "props_template/railtie/railtie" if defined?(Rails)

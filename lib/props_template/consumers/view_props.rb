# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../errors"
require_relative "inertia_page"
require_relative "inertia_visit"

module Props
  # What `view_props` gives. Which blocks must run depends on the component, so the view waits for `render`.
  class ViewProps
    # Props may be nested from 3.19 on.
    INERTIA_VERSIONS = Gem::Requirement.new(">= 3.19", "< 4")
    private_constant :INERTIA_VERSIONS

    def self.check_inertia # :nodoc:
      version = (::InertiaRails::VERSION if defined?(::InertiaRails::VERSION))
      return if version && INERTIA_VERSIONS.satisfied_by?(Gem::Version.new(version))

      found = version ? "has #{version}" : "has not loaded that gem, or has an older one"
      raise InertiaVersionError, "view_props works with inertia_rails #{INERTIA_VERSIONS}, and this application " \
                                 "#{found}. Change the Gemfile, or pass JSON.parse(Props.render(...)) as the props."
    end

    def initialize(options, others = {}) # :nodoc:
      @options = options
      @others = others
    end

    # Adds props that the view does not write. They may be of any kind that inertia-rails takes.
    #
    #   view_props.merge(feed: InertiaRails.scroll(@pagy) { @posts })
    def merge(props) = ViewProps.new(@options, @others.merge(props.symbolize_keys))

    def resolve(controller, component) # :nodoc:
      visit = InertiaVisit.new(controller.request.headers, component)
      InertiaPage.new(controller.view_context, visit).props(@options).merge(@others)
    end

    # Anywhere but at the top of the props, this object would be sent in place of the view's JSON.
    def as_json(*) # :nodoc:
      raise BadArgument, "view_props must be all of props:. To add other props, use view_props.merge(...)."
    end
  end
end

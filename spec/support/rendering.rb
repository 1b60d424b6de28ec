# frozen_string_literal: true

# Ways to get JSON out of the gem.
module Rendering
  # Replaces the views, as a deploy does. A name with no extension is a props template.
  def deploy(files)
    root = Dir.mktmpdir("views", Rails.root)
    files.each do |name, source|
      path = File.join(root, name.include?(".") ? name : "#{name}.json.props")
      FileUtils.mkdir_p(File.dirname(path))
      File.binwrite(path, source)
    end
    ActionView::LookupContext::DetailsKey.clear
    [PagesController, ApiController].each { |controller| controller.view_paths = [root] }
  end

  # A controller of an earlier example may not be collected yet, and the tools read the views of every controller.
  def remove_deployed_views = FileUtils.rm_rf(Rails.root.glob("views?*"))

  # The Rack response. Keywords become instance variables, and the block runs in the action.
  def respond(url = "/page", accept: "application/json", **assigns, &action)
    env = Rack::MockRequest.env_for(url, "HTTP_ACCEPT" => accept, "spec.assigns" => assigns, "spec.action" => action)
    Rails.application.call(env).tap { (@bodies ||= []) << _1.last }
  end

  # An open body leaves its request running, and the next one would end it, perhaps in a fork with other connections.
  def close_responses = @bodies&.each { _1.try(:close) }

  def visit(...)
    read(respond(...)).chomp
  end

  # The text of a Rack response. Before Rails 7.1, a streamed one frames its own chunks.
  def read((_status, headers, body))
    text = String.new
    body.each { |chunk| text << (headers["Transfer-Encoding"] ? chunk.b[/\A\h+\r\n(.*)\r\n\z/m, 1].to_s : chunk.b) }
    text.force_encoding(Encoding::UTF_8)
  ensure
    body.close
  end

  # A controller with the deployed views, for `visit("/own", own: controller)`. The block is its class's body.
  def controller(base = ApplicationController, &body)
    Class.new(base) do
      include ScriptedAction

      def self.name = "OwnController"

      def self.controller_path = "pages"

      self.view_paths = PagesController.view_paths
      class_eval(&body) if body
    end
  end

  # What Rails logs at the warning level or above inside the block.
  def warnings
    logger = Rails.logger
    Rails.logger = Logger.new(log = StringIO.new, level: :warn)
    yield
    log.string
  ensure
    Rails.logger = logger
  end

  def visit_json(...) = JSON.parse(visit(...), symbolize_names: true)

  # Deploys +source+ as the page, with +partials+ beside it, and visits it.
  def page(source, partials = {}, url: "/page", **assigns, &action)
    deploy(partials.transform_keys { |name| name.include?("/") ? name : "pages/#{name}" }.merge("pages/show" => source))
    visit(url, **assigns, &action)
  end

  def page_json(...) = JSON.parse(page(...), symbolize_names: true)

  # A document with no view. DSL calls return nil, so specs chain them on one line with `||`.
  def encode(&) = stressed { Props.encode(&) }.chomp

  # A document with a view and a request, but no template.
  def encode_in_view
    controller = PagesController.new.tap { _1.request = ActionDispatch::TestRequest.create }
    json = Props::Template.new(controller.view_context)
    stressed do
      yield json
      json.result!.chomp
    end
  end

  # With GC=stress, every allocation inside the block starts a collection.
  def stressed
    GC.stress = 1 if ENV["GC"] == "stress" # Minor collections only, or the run takes hours.
    yield
  ensure
    GC.stress = false
  end

  def with_config(**settings)
    before = settings.to_h { |name, _| [name, Props.config.public_send(name)] }
    settings.each { |name, value| Props.config.public_send(:"#{name}=", value) }
    yield
  ensure
    before.each { |name, value| Props.config.public_send(:"#{name}=", value) }
  end

  def without_caching
    PagesController.perform_caching = false
    yield
  ensure
    PagesController.perform_caching = true
  end

  # The name and payload of each notification that matches +pattern+.
  def events(pattern, &)
    seen = []
    ActiveSupport::Notifications.subscribed(->(name, *, payload) { seen << [name[/\A[^.]+/], payload] }, pattern, &)
    seen
  end

  def store_calls(&) = events(/\Acache_(read|write)(_multi)?\./, &).map(&:first)

  def stored_keys = Rails.cache.instance_variable_get(:@data).keys

  # An error inside a template, which Rails wraps.
  def raise_in_template(type, message = //)
    raise_error(ActionView::Template::Error) { |error| expect(error.cause).to be_a(type).and have_attributes(message:) }
  end
end

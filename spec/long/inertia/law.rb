# frozen_string_literal: true

# Runs with the lib folder of an inertia-rails checkout on the load path. `rake inertia:compat` does that.

require "tmpdir"
require_relative "application"
require_relative "page_generator"

RSpec.describe "the law that a view gives the response of the same props written by hand" do
  def controller(folder, shared, deep_merge)
    Class.new(ActionController::Base) do
      def self.controller_path = "pages"

      self.view_paths = [folder]
      self.perform_caching = true
      inertia_share(**shared)
      define_method(:show) { render inertia: "Page", props: request.env["law.props"] || view_props, deep_merge: }
    end
  end

  # The order of the names in a list of props means nothing to the client.
  def page(controller, headers, props = nil)
    env = headers.transform_keys { "HTTP_X_INERTIA_#{_1.upcase}" }
    env.merge!("HTTP_X_INERTIA" => "true", "law.props" => props)
    page = JSON.parse(controller.action(:show).call(Rack::MockRequest.env_for("/", env)).last.body)
    page["deferredProps"]&.each_value(&:sort!)
    page.transform_values { _1.is_a?(Array) ? _1.sort : _1 }
  end

  %w[props jbuilder].product([*1..Integer(ENV.fetch("SEEDS", 150))]).each do |dialect, seed|
    it "holds for a #{dialect} view with seed #{seed}" do
      generated = PageGenerator.new(Random.new(seed), dialect)
      Rails.cache.clear
      Dir.mktmpdir("views") do |folder|
        FileUtils.mkdir("#{folder}/pages")
        File.write("#{folder}/pages/show.json.#{dialect}", generated.view)
        own = controller(folder, generated.shared, seed.even?)
        Array.new(12) { generated.headers }.each do |headers|
          theirs = page(own, headers, generated.by_hand)
          expect([headers, page(own, headers)]).to eq([headers, theirs])
        end
      end
    end
  end
end

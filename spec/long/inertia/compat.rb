# frozen_string_literal: true

# Runs with the lib folder of an inertia-rails checkout on the load path. `rake inertia:compat` does that.

require_relative "application"
require "puma"
require "puma/server"
require "selenium-webdriver"
require "tmpdir"

RSpec.describe "view_props with inertia-rails #{InertiaRails::VERSION}" do
  let(:runs) { TicketsController.runs }

  before { runs.clear }

  def page(path, **headers)
    env = headers.transform_keys { "HTTP_X_INERTIA_#{_1.upcase}" }
    JSON.parse(Rack::MockRequest.new(Rails.application).get(path, { "HTTP_X_INERTIA" => "true", **env }).body)
  end

  %w[/props /jbuilder].each do |path|
    it "announces the special props of #{path}" do
      expect(page(path)).to include(
        "props" => { "shared" => "yes", "errors" => {}, "title" => TicketsController::TITLE,
                     "me" => { "name" => "Ada" }, "tickets" => [{ "id" => 1 }], "plans" => %w[free paid] },
        "deferredProps" => { "side" => match_array(%w[stats totals feed]) }, "mergeProps" => ["tickets"],
        "matchPropsOn" => ["tickets.id"], "onceProps" => { "plans" => { "prop" => "plans" } }
      )
    end

    it "answers a partial reload of #{path}" do
      expect(page(path, partial_component: "Tickets/Index", partial_except: "me,title,tickets,shared")["props"].keys)
        .to match_array(%w[errors me plans history stats totals])
    end
  end

  it "reloads a component that inertia-rails names" do
    reload = page("/unnamed", partial_component: "tickets/unnamed", partial_data: "extra")
    expect([reload["props"].keys, runs]).to match([match_array(%w[errors me extra]), [%i[view me]]])
  end

  describe "in Chromium" do
    before(:context) do
      @server = Puma::Server.new(Rails.application)
      @port = @server.add_tcp_listener("127.0.0.1", 0).addr[1]
      @server.run
      @profile = Dir.mktmpdir("chromium")
      arguments = %W[--headless --disable-gpu --disable-dev-shm-usage --disable-quic --no-first-run --disable-sync
                     --disable-background-networking --disable-component-update --user-data-dir=#{@profile}]
      arguments << "--no-sandbox" if Process.uid.zero?
      @browser = Selenium::WebDriver.for(:chrome, options: Selenium::WebDriver::Chrome::Options.new(args: arguments))
    end

    after(:context) do
      @browser&.quit
      @server&.stop(true)
      FileUtils.rm_rf(@profile) if @profile
    end

    def text_of(css) = @browser.execute_script("return document.querySelector(arguments[0])?.textContent", css)

    def wait_for(selector, text)
      Selenium::WebDriver::Wait.new(timeout: 20, message: "#{selector} never showed #{text}")
                               .until { text_of(selector) == text }
    end

    def click(selector)
      runs.clear
      @browser.find_element(css: selector).click
    end

    %w[/props /jbuilder].each do |path|
      context path do
        before do
          @browser.get("http://127.0.0.1:#{@port}#{path}")
          wait_for("#stats", "3 open")
        end

        it "shows the first visit's text as text, and then fetches the deferred prop" do
          expect([text_of("h1"), @browser.title]).to eq([TicketsController::TITLE, "Tickets"])
          expect(runs).to eq([%i[view me tickets plans], %i[view me stats]])
        end

        it "leaves the fallback of a deferred prop that is empty, and of one that is rescued" do
          expect([text_of("#totals"), text_of("#feed")]).to eq(["{}", "No feed"])
        end

        it "reloads an optional prop, and keeps the others" do
          click("#reload")
          wait_for("#history", "closed")
          expect([text_of("#tickets"), text_of("#stats"), runs]).to eq(["1", "3 open", [%i[view me history]]])
        end

        it "merges the next page" do
          click("#more")
          wait_for("#tickets", "1,2")
          expect(runs).to eq([%i[view me tickets]])
        end

        it "remembers a once prop" do
          click("#visit")
          wait_for("#tickets", "3")
          wait_for("#stats", "3 open")
          expect([text_of("#rest"), runs.first]).to eq(["Ada free,paid", %i[view me tickets]])
        end
      end
    end
  end
end

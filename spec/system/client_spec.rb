# frozen_string_literal: true

RSpec.describe "the example application in Chromium", :browser do
  before(:context) do
    require "selenium-webdriver"
    @server = Processes::Server.puma("#{Processes::PROJECT}/example/config.ru")
    arguments = %w[--headless --disable-gpu --disable-dev-shm-usage --disable-quic --no-first-run --disable-sync
                   --disable-background-networking --disable-component-update]
    arguments << "--user-data-dir=#{Dir.mktmpdir("chromium", Rails.root)}"
    arguments << "--no-sandbox" if Process.uid.zero?
    @browser = Selenium::WebDriver.for(:chrome, options: Selenium::WebDriver::Chrome::Options.new(args: arguments))
  end

  after(:context) do
    @browser&.quit
    @server&.stop
  end

  before do
    @browser.get("#{@server.url}/posts")
    wait_for("#stats", "3 comments")
    @browser.execute_script("window.notReloaded = true")
  end

  def text_of(selector) = @browser.execute_script("return document.querySelector(arguments[0])?.textContent", selector)

  def wait_for(selector, text)
    Selenium::WebDriver::Wait.new(timeout: 20, message: "#{selector} never showed #{text}")
                             .until { text_of(selector)&.include?(text) }
  end

  def click(selector) = @browser.find_element(css: selector).click

  def fetched
    @browser.execute_script(<<~JS).map { URI(_1) }.map { [_1.path, Rack::Utils.parse_query(_1.query)["props_at"]] }
      return performance.getEntriesByType("resource").filter((e) => e.initiatorType == "fetch").map((e) => e.name)
    JS
  end

  it "loads from inlined props, and fetches only the automatic deferred node" do
    expect(text_of("#hello-world h2")).to eq("Hello, world")
    expect(@browser.execute_script("return INITIAL_PAGE.data.stats")).to eq("comments" => nil)
    expect(fetched).to eq([["/posts", "data.stats"]])
  end

  it "shows text that contains </script> as text" do
    expect(text_of("[id='2nd-post'] p")).to eq("</script><script>document.title = 'broken'</script>")
    expect(@browser.title).to eq("props_template_rs")
  end

  it "visits a page without a reload" do
    click("#cafe h2 a")
    wait_for("h1", "Café notes")
    expect(@browser.current_url).to end_with("/cafe")
    expect(@browser.execute_script("return window.notReloaded")).to be(true)
  end

  it "digs by a string id that starts with a digit" do
    click("[id='2nd-post'] > a")
    wait_for("[id='2nd-post'] blockquote", "A comment on 2nd-post")
    expect(fetched.last).to eq(["/posts", "data.posts.slug=2nd-post.discussion"])
  end

  it "updates a fragment in both of its places" do
    click("header a")
    wait_for("header", "Cart: 1")
    expect([text_of("footer"), fetched.last]).to eq(["Cart: 1", ["/posts", "data.header.cart"]])
  end
end

# frozen_string_literal: true

RSpec.describe "what a streamed view sees" do
  # The action renders inside +around+, which gets a block as an around_action does.
  def streamed(source, around = ->(&action) { action.call }, base: ApplicationController, **assigns)
    deploy("pages/show" => source)
    visit("/own", own: controller(base), **assigns) { around.call { render stream: true } }
  end

  def setting(read, write)
    lambda do |&action|
      before = read.call
      write.call("mine")
      action.call
    ensure
      write.call(before)
    end
  end

  before { stub_const("Current", Class.new(ActiveSupport::CurrentAttributes) { attribute :tenant }) }

  {
    "Current.tenant" => ->(value) { Current.tenant = value },
    "Thread.current[:tenant]" => ->(value) { Thread.current[:tenant] = value },
    "Thread.current.thread_variable_get(:tenant)" => ->(value) { Thread.current.thread_variable_set(:tenant, value) },
    "Thread.current[:store]&.[](:tenant)" => ->(value) { (Thread.current[:store] ||= {})[:tenant] = value },
    **(Fiber.respond_to?(:[]) ? { "Fiber[:tenant]" => ->(value) { Fiber[:tenant] = value } } : {})
  }.each do |source, write|
    it "has #{source} as the action had it, and leaves none of it behind" do
      read = -> { eval(source) } # rubocop:disable Security/Eval
      expect([streamed("json.v #{source}", setting(read, write)), read.call]).to eq(['{"v":"mine"}', nil])
    end
  end

  it "has the action's zone, and drops the thread-locals that the view sets" do
    around = ->(&action) { Time.use_zone("Tokyo", &action) }
    expect(streamed("json.v Time.zone.name; Thread.current[:left] = 1", around)).to eq('{"v":"Tokyo"}')
    expect([Time.zone.name, Thread.current[:left]]).to eq(["UTC", nil])
  end

  it "has the action's variant" do
    deploy("pages/show" => "json.v 1", "pages/show.json+wide.props" => "json.v 2")
    expect(visit { render stream: true, variant: :wide }).to eq('{"v":2}')
  end

  it "streams from a Live controller" do
    live = Class.new(ApplicationController) { include ActionController::Live }
    size = in_fork do
      Thread.new { sleep(20) && exit!(1) }
      JSON.parse(streamed("json.array! 1..50_000, :itself", base: live)).size
    end
    expect(size).to eq(50_000)
  end

  it "streams from an API-only controller" do
    deploy("api/show" => "json.array! 1..50_000, :itself")
    body = respond("/api") { render stream: true }.last
    expect(body.to_enum.map(&:bytesize)).to all(be < 40_000).and(have_attributes(size: be > 10))
    body.close
  end

  it "writes a CSRF token that the next request accepts" do
    deploy("layouts/pages" => "json.data { yield }; json.token form_authenticity_token", "pages/show" => "")
    own = controller { layout("pages") && protect_from_forgery(with: :exception) }
    own.allow_forgery_protection = true
    response = respond("/own", own:) { render stream: true }
    env = { "HTTP_COOKIE" => Array(response[1]["Set-Cookie"]).join[/\A[^;]*/], "spec.assigns" => { own: },
            "HTTP_X_CSRF_TOKEN" => JSON.parse(read(response))["token"], "spec.action" => proc { head :created } }
    status, _, body = Rails.application.call(Rack::MockRequest.env_for("/own", method: "POST", **env))
    body.close
    expect(status).to eq(201)
  end

  it "keeps no entry of a cached collection in the store's local cache" do
    store = ActiveSupport::Cache::MemoryStore.new.tap { _1.extend(ActiveSupport::Cache::Strategy::LocalCache) }
    allow(Rails).to receive(:cache).and_return(store)
    store.with_local_cache do
      source = "json.array!(1..5, cache: ->(n) { n }) { |n| json.n n }; @sizes << @local.size"
      local = store.send(:local_cache).instance_variable_get(:@data)
      deploy("pages/show" => source)
      sizes = []
      2.times { visit(local:, sizes:) { render stream: true } }
      expect([sizes, stored_keys.size]).to eq([[0, 0], 5])
    end
  end

  describe "of the database", :database do
    let(:titles) { "json.array! Book.order(:id).pluck(:title)" }
    let(:connection) { ActiveRecord::Base.connection }

    before { %w[mine theirs].each { Book.create!(title: _1) } }

    it "stays inside the action's scoping, and does not render before it is read" do
      deploy("pages/show" => "@ran << 1; #{titles}")
      response = respond(ran: ran = []) { Book.where(title: "mine").scoping { render stream: true } }
      expect([ran.dup, read(response), Book.count]).to eq([[], %(["mine"]\n), 2])
    end

    it "stays on the action's shard and role" do
      answer = in_fork do
        shards = %i[default other].index_with do
          { writing: { adapter: "sqlite3", database: "#{Rails.root}/#{_1}.db" } }
        end
        stub_const("Sharded", Class.new(ActiveRecord::Base) { self.abstract_class = true }).connects_to(shards:)
        around = lambda { |&action|
          ActiveRecord::Base.connected_to(shard: :other, role: :writing, prevent_writes: true, &action)
        }
        streamed(<<~PROPS, around)
          json.file File.basename(Sharded.connection.select_rows("SELECT file FROM pragma_database_list").dig(0, 0))
          json.read_only Sharded.connection.preventing_writes?
        PROPS
      end
      expect(answer).to eq('{"file":"other.db","read_only":true}')
    end

    it "sees the rows of a transaction that the action rolls back" do
      around = lambda { |&action|
        Book.transaction do
          Book.create!(title: "draft") && action.call && raise(ActiveRecord::Rollback)
        end
      }
      expect([streamed(titles, around), Book.count]).to eq(['["mine","theirs","draft"]', 2])
    end

    context "with PostgreSQL", if: defined?(DATABASE) && DATABASE == :postgresql do
      it "reads the schema that the action switched to" do
        connection.execute("CREATE SCHEMA acme; CREATE TABLE acme.books AS SELECT 1 AS id, 'acme' AS title")
        around = lambda do |&action|
          connection.execute("SET search_path TO acme")
          action.call
        ensure
          connection.execute("RESET search_path")
        end
        expect(streamed(titles, around)).to eq('["acme"]')
      ensure
        connection.execute("DROP SCHEMA acme CASCADE")
      end

      it "has another setting of the session, which a callback undoes" do
        set = ->(value) { connection.execute("SET app.tenant = '#{value}'") }
        source = "json.tenant Book.connection.select_value('SHOW app.tenant')"
        expect(streamed(source, setting(-> { "" }, set))).to eq('{"tenant":"mine"}')
      end

      it "fails, naming the cause, when a callback changes the session only after the action" do
        around = ->(&action) { action.call && connection.execute("SET app.tenant = 'later'") }
        expect { streamed(titles, around) }.to raise_error(Props::StateError, /database session/)
      end
    end
  end
end

# frozen_string_literal: true

require "connection_pool"
require "props_template/rails/active_record/harmless_sql"

RSpec.describe "when a streamed view runs" do
  # Runs each Fiber in turn. It knows only sleeping.
  scheduler = Class.new do
    def initialize = @ready = []

    def fiber(&) = Fiber.new(blocking: false, &).tap(&:resume)

    def kernel_sleep(*) = @ready.push(Fiber.current) && Fiber.yield

    def block(*) = kernel_sleep

    def unblock(*) = nil

    def io_wait(_io, events, _timeout) = events

    def fiber_interrupt(fiber, error) = fiber.raise(error)

    def close = (@ready.shift.resume until @ready.empty?)
  end

  # Whether the view waits until its body is read. The block runs in the action, and is given what renders.
  def late?(&action)
    deploy("pages/show" => "@ran << 1; json.a 1")
    response = respond(ran: ran = []) { instance_exec(-> { render stream: true }, &action) }
    ran.empty?.tap { expect(read(response)).to eq(%({"a":1}\n)) }
  end

  it("is late in a plain request") { expect(late?(&:call)).to be(true) }

  it "is at once while a connection of a pool is borrowed" do
    pool = ConnectionPool.new { Object.new }
    expect([late? { |render| pool.with { render.call } }, late? { |render| pool.with { 1 } && render.call }])
      .to eq([false, true])
  end

  describe "with a database", :database do
    # Rails 6.1 asks SQLite for its version once, in a statement that is not known to be harmless.
    before { Book.connection.database_version }

    it "is late after Rails' own queries" do
      expect(late? { |render| Book.create!(title: "a;b(") && Book.where(id: [1, 2]).count && render.call }).to be(true)
    end

    it "is late after Solid Cache's statements, whatever they hold" do
      statement = "SELECT replace('#{"0" * Props::Statements::MAX_BYTES}', '0', '')"
      expect(late? { |render| Book.connection.select_all(statement, "SolidCache::Entry Upsert") && render.call })
        .to be(true)
    end

    it "is at once inside with_connection" do
      expect(late? { |render| Book.connection_pool.with_connection { render.call } }).to be(false)
    end

    it "is at once after a statement that is not known to be harmless" do
      expect(late? { |render| Book.connection.select_value("SELECT replace('a', 'b', 'c')") && render.call })
        .to be(false)
      expect(late?(&:call)).to be(true)
    end

    it "is at once after the driver's own connection was used" do
      expect(late? { |render| Book.connection.raw_connection && render.call }).to be(false)
    end
  end

  {
    %(SELECT "books".* FROM "books" WHERE "id" IN ($1, $2) /* app: 'x' */) => true,
    "SELECT COUNT(*) FROM `a` WHERE b = 'set_config(;' AND c @> $1" => true,
    %(INSERT INTO "books" ("a") VALUES ($1) RETURNING "id") => true, "BEGIN" => true,
    "SET app.tenant = 1" => false, "/* a */ SET ROLE b" => false, "SELECT set_config('a', 'b', false)" => false,
    "SELECT switch_tenant(1)" => false, %(SELECT "switch"(1)) => false, "SELECT 1; SET a = 1" => false,
    "SELECT @a := 1" => false, "SELECT 1 INTO TEMP a" => false, "CREATE TEMP TABLE a (b int)" => false,
    "CALL a()" => false, "DO $$ $$" => false, "PRAGMA a = 1" => false, "SELECT 1 /*! , a() */" => false
  }.each do |sql, is_harmless|
    it "takes #{sql} for #{is_harmless ? "harmless" : "a change"}" do
      expect(Props::HarmlessSql.match?(sql, nil)).to be(is_harmless)
    end
  end

  it "leaves the reader its own state between chunks, and keeps what the reader sets" do
    deploy("pages/show" => "json.array!(1..20_000) { json.v Thread.current[:who] }")
    body = respond { (Thread.current[:who] = "action") && render(stream: true) && (Thread.current[:who] = nil) }.last
    seen = []
    body.each do |chunk|
      seen << [Thread.current[:who], chunk.include?("null")]
      Thread.current.thread_variable_set(:n, 1)
    end
    expect([seen.uniq, Thread.current.thread_variable_get(:n)]).to eq([[[nil, false]], 1])
  ensure
    body.close
    Thread.current.thread_variable_set(:n, nil)
  end

  it "keeps requests apart under a Fiber scheduler, and wipes no thread variable" do
    state = "[Thread.current[:who], Thread.current.thread_variable_get(:n)]"
    deploy("pages/show" => "json.array!(1..3) { sleep 0; json.v #{state} }")
    bodies = in_fork do
      ActiveSupport::IsolatedExecutionState.isolation_level = :fiber if defined?(ActiveSupport::IsolatedExecutionState)
      visit
      answers = {}
      Thread.new do
        Fiber.set_scheduler(scheduler.new)
        %w[a b].each do |who|
          Fiber.schedule { answers[who] = visit { (Thread.current[:who] = who) && render(stream: true) } }
        end
        Thread.current.thread_variable_set(:n, 1)
      end.join
      answers.transform_values { JSON.parse(_1).pluck("v").uniq }
    end
    expect(bodies).to eq("a" => [["a", 1]], "b" => [["b", 1]])
  end

  it "streams in a forked process" do
    expect(late?(&:call)).to be(true)
    expect(in_fork { late?(&:call) }).to be(true)
  end

  it "reports its error to Rails.error", if: Rails.gem_version >= Gem::Version.new("7.1") do
    subscriber = Struct.new(:messages) { def report(error, **) = messages << error.message }.new([])
    Rails.error.subscribe(subscriber)
    deploy("pages/show" => "raise 'broken'")
    expect { visit { render stream: true } }.to raise_error(/broken/)
    expect(subscriber.messages).to eq(["broken"])
  ensure
    Rails.error.unsubscribe(subscriber)
  end

  it "closes its temporary file with the response" do
    files = []
    allow(Tempfile).to receive(:new).and_wrap_original do |new, *name, **options|
      files.push(new.call(*name, **options)).last
    end
    late? { |render| ConnectionPool.new { 1 }.with { render.call } }
    expect(files.map(&:closed?)).to eq([true])
  end
end

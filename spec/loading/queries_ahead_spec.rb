# frozen_string_literal: true

return if ENV["NO_DATABASE"] || DATABASE != :postgresql

require "props_template/jbuilder"
require_relative "../support/batching"

RSpec.describe "queries ahead", :database, :ahead do
  include Batching

  makers = "Shop::Maker.order(:id)"
  items = "Shop::Item.order(:id)"
  count = "row.items.where(grade: 1..).count"

  before { Shop.fill(30) }
  before { Shop.grade = 0 }
  # On a busy machine any statement may be slow. So time decides nothing, unless an example says so.
  before do
    %w[Series::MAX_SECONDS Trip::MIN_TIME_LIMIT Place::UNIT_SECONDS].each { stub_const("Props::Loading::#{_1}", 1e3) }
  end

  def sql(text) = Shop::Record.connection.execute(text)

  def payloads(&) = events(/\Asql\./, &).map(&:last).reject { _1[:name] == "SCHEMA" }

  # How many statements each trip in the block has.
  def trips(&) = payloads(&).filter_map { _1[:statement_count] }

  # Those of a loop, which must give the body of lazy loading.
  def trips_of_loop(...) = trips { queries_of_loop(...) }

  {
    "a scope on an association" => [makers, "json.a row.items.where(grade: 1).map(&:attributes)"],
    "a count with a value in its text" => [makers, "json.a row.items.where('grade > ?', 0).count"],
    "an average" => [makers, "json.a row.items.average(:grade)"],
    "last" => [makers, "json.a row.items.last&.attributes"],
    "a limit for each owner" => [makers, "json.a row.limited_items.map(&:id)"],
    "a grouped count" => [makers, "json.a row.items.reorder(:grade).group(:grade).count"],
    "several plucked columns" => [makers, "json.a row.items.pluck(:name, :created_at, :token)"],
    "exists?" => [makers, "json.a Shop::Item.exists?(maker_id: row.id, grade: 1)"],
    "find_by a text" => [makers, "json.a Shop::Maker.find_by(name: row.name).id"],
    "SQL by hand" => [makers, "json.a Shop::Record.connection.select_value(\"SELECT \#{row.id} + 1\")"],
    "two values of a row" => [makers, "json.a Shop::Item.where(maker_id: row.id, maker_code: row.code).count"],
    "rows behind presenters" => ["#{makers}.map { SimpleDelegator.new(_1) }", "json.a #{count}"],
    "rows in another order" => ["#{makers}.reverse.map { SimpleDelegator.new(_1) }", "json.a #{count}"],
    "a list of ids" => ["#{makers}.ids", "json.a Shop::Maker.find(row).name"],
    "a Range of ids" => ["1..30", "json.a Shop::Maker.find(row).name"],
    "a Set of ids" => ["Set.new(1..30)", "json.a Shop::Maker.find(row).name"],
    "SQL with a comment" => [makers, "json.a row.items.where(\"grade > 0 -- it's 1 or 2\\n\").count"],
    "a list of Hashes" => ["#{makers}.map { { id: _1.id } }", "json.a Shop::Item.where(maker_id: row[:id]).count"],
    "a query with no query cache" => [makers, "json.a Shop::Record.uncached { #{count} }"]
  }.each do |name, (rows, line)|
    it "answers #{name} for 30 rows in three round trips" do
      sent = nil
      expect(trips { sent = queries_of_loop(rows, line) }).to eq([28])
      expect(sent.grep_v(/FROM "shop_makers" ORDER/).size).to eq(3)
    end
  end

  it "guesses at all the rows of a query that the view walks in another order" do
    rows = "#{makers}.to_a.rotate(20).map { SimpleDelegator.new(_1) }"
    expect(trips_of_loop(rows, "json.a #{count}")).to eq([28])
  end

  it "guesses from records that have been saved" do
    rows = Shop::Maker.order(:id).each { _1.update!(name: "New") }
    deploy("pages/show" => "json.array!(@rows) { |row| json.a #{count} }")
    expect(trips { same_as_lazy { visit(rows:) } }).to eq([28])
  end

  it "needs only one own query in later requests, wherever its rows start" do
    deploy("pages/show" => "json.array!(#{makers}.where(id: @ids)) { |row| json.a #{count} }")
    sent = [1..30, 1..30, 11..20, 5..5].map { |ids| trips { same_as_lazy { visit(ids:) } } }
    expect(sent).to eq([[28], [29], [9], []])
  end

  it "guesses at times" do
    sql("UPDATE shop_makers SET created_at = created_at + id * interval '1.5 seconds'")
    expect(trips_of_loop(makers, "json.a Shop::Maker.where(created_at: ..row.created_at).count")).to eq([28])
  end

  it "tells apart the statements of one shape that a row sends" do
    expect(trips_of_loop(makers, "json.a((0..2).map { row.items.where(grade: _1).count })")).to eq([28] * 3)
  end

  it "asks once for a value that rows share" do
    distinct = Shop::Item.distinct.count(:maker_id)
    expect(trips_of_loop(items, "json.a Shop::Maker.find_by(id: row.maker_id)&.name")).to eq([distinct - 2])
  end

  {
    "a batch" => [makers, "json.a(row.items) { json.b _1.parts.sum(:grade) }"],
    "a preload" => ["#{makers}.preload(:items)", "json.a(row.items) { json.b _1.parts.sum(:grade) }"],
    "a parent" => ["Shop::Part.order(:id)", "json.a row.item.maker&.items&.sum(:grade)"],
    "another query ahead" => [makers, "json.a row.items.where(grade: 1..).first&.parts&.map(&:id)"]
  }.each do |source, (rows, line)|
    it "takes its values from the rows of #{source}" do
      queries_of_loop(rows, line)
      sent = [payloads { visit }, batching { payloads { visit } }]
      expect(sent.map { |all| all.count { !_1[:cached] } }).to match([be > 50, be <= 12])
    end
  end

  it "serves a plain each, in both dialects" do
    in_both_dialects({ "show" => "#{makers}.each { |row| json.set!(row.name, #{count}) }" }) do |render|
      expect(same_as_lazy(&render).size).to eq(4)
    end
  end

  it "takes no small id for that of another table" do
    expect(trips_of_loop(makers, "json.a [1, 2].map { Shop::Label.find(_1).name }")).to eq([])
  end

  it "calls no method of a row that is no record" do
    rows = "#{makers}.map { |maker| Class.new(BasicObject) { define_method(:id) { maker.id } }.new }"
    expect(trips_of_loop(rows, "json.a Shop::Item.where(maker_id: row.id).count")).to eq([28])
  end

  it "sends nothing ahead for one row or three" do
    expect([1, 3].flat_map { trips_of_loop("#{makers}.limit(#{_1})", "json.a #{count}") }).to eq([])
  end

  it "does not ask for the rows that hit the cache" do
    deploy("pages/show" => "json.array!(#{makers}) { |row| json.cache!(row) { json.a #{count} } }")
    lazy = visit
    Shop::Maker.where("id % 3 = 0").update_all(updated_at: Shop::TIME + 1)
    expect(trips { expect(batching { visit }).to eq(lazy) }).to eq([8])
  end

  describe "the answers" do
    it "end at a write, and a loop that keeps writing makes one trip at most" do
      write = "Shop::Item.where(maker_id: row.id + 1).update_all(grade: 0)"
      counts = ["row.id == 9", "row.id > 5"].map do |condition|
        deploy("pages/show" => "json.array!(#{makers}) { |row| json.a #{count}; #{write} if #{condition} }")
        trips { same_as_lazy { Shop.undoing { visit } } }
      end
      expect(counts).to eq([[28, 19], [28]])
    end

    it "end with the transaction that they were read in" do
      read = "->(row) { json.set!(row.name, row.seen_items.sum(:id)) }"
      deploy("pages/show" => "read = #{read}; rows = #{makers}.to_a; " \
                             "Shop.as_admin(true) { rows.first(5).each(&read) }; rows.drop(5).each(&read)")
      expect(trips { same_as_lazy { visit } }).to eq([28, 23])
    end

    it "are used once" do
      line = "2.times { |n| json.set!(\"a\#{n}\", Shop::Record.uncached { Shop::Maker.find(row.id).name << '!' }) }"
      expect(queries_of_loop(makers, line).size).to eq(34)
    end

    it "are not for a row that has changed its key" do
      expect(trips_of_loop(makers, "row.id += 1 if row.id > 5; json.a Shop::Item.where(maker_id: row.id).sum(:id)"))
        .to eq([28])
    end

    it "are not for another connection" do
      Shop::Record.connection_pool.checkout.then do |other|
        query = "\"SELECT count(*) FROM shop_items WHERE maker_id = \#{row.id}\""
        deploy("pages/show" => "json.array!(#{makers}) { |row| json.a((row.id < 9 ? Shop::Record.connection : @other)" \
                               ".select_value(#{query})) }")
        other.transaction do
          other.execute("DELETE FROM shop_items")
          expect(trips { same_as_lazy { visit(other:) } }).to eq([28, 20])
        end
      ensure
        Shop::Record.connection_pool.checkin(other)
      end
    end
  end

  describe "a guess" do
    failing = "row.items.sum(Arel.sql('100 / (maker_id - 9)'))"

    it "that fails is not seen, and the rest are sent again" do
      expect(trips_of_loop(makers, "json.a #{failing} if row.id != 9")).to eq([28, 20])
    end

    it "that fails is raised at its own row" do
      expect(trips_of_loop(makers, "json.a((#{failing} rescue $!.message))").size).to eq(2)
      expect(visit).to include("division by zero")
    end

    [true, false].each do |joinable|
      it "that fails leaves a transaction with joinable: #{joinable} open and able to write" do
        Shop.undoing(joinable:) do
          Shop::Label.create!(id: 99)
          expect(trips_of_loop(makers, "json.a #{failing} if row.id != 9").size).to eq(2)
          expect(Shop::Label.where(id: 99).delete_all).to eq(1)
        end
      end
    end

    %w[select_all execute].each do |call|
      it "does not outlast a transaction that a failed #{call} has ended" do
        error = "(Shop::Record.connection.#{call}('SELECT 1 / 0') rescue nil) if row.id == 9"
        line = "#{error}; json.a((#{count} rescue 'no'))"
        deploy("pages/show" => "Shop.undoing { json.array!(#{makers}) { |row| #{line} } }")
        expect(trips { same_as_lazy { visit } }).to eq([28])
        expect(visit_json.last).to eq(a: "no")
      end
    end

    it "has no effect through a database view" do
      Shop.undoing do
        sql("CREATE SEQUENCE tickets; CREATE VIEW shop_tickets AS SELECT nextval('tickets') AS n")
        line = "json.a Shop::Record.connection.select_value(\"SELECT n FROM shop_tickets WHERE \#{row.id} > 0\")"
        deploy("pages/show" => "json.array!(#{makers}) { |row| #{line} if row.id.odd? }")
        expect(trips { expect(batching { visit_json }.filter_map { _1[:a] }).to eq([*1..15]) }).not_to be_empty
      end
    end

    it "is a value, whatever its text" do
      names = ["O'Neil", "'; DELETE FROM shop_items; --", "a\\", "\\'", "$1 /*", "é\"`"]
      names.each_with_index { |name, index| Shop::Maker.where(id: 20 + index).update_all(name:) }
      ["where('name = ?', row.name)", "where(name: row.name)"].each do |condition|
        expect(trips_of_loop(makers, "json.a Shop::Maker.#{condition}.ids").first).to be >= 26
      end
      expect(Shop::Item.count).to eq(90)
    end
  end

  describe "in doubt" do
    {
      "row.items.lock.limit(1).ids" => /no plain read/,
      "row.items.pick(Arel.sql('pg_sleep(0)::text'))" => /no plain read/,
      "Shop::Item.where(maker_id: row.id + 1000).count" => /in no column/
    }.each do |read, reason|
      it "sends nothing ahead of #{read}, and says why" do
        expect(trips_of_loop(makers, "json.a #{read}")).to eq([])
        expect(reasons_of_loop(makers, "json.a #{read}")).to match([reason])
      end
    end

    ["--it's\n", "AND name <> $$it's$$"].each do |text|
      it "leaves SQL with #{text.inspect} alone" do
        expect(trips_of_loop(makers, "json.a row.items.where(#{"TRUE #{text}".inspect}).count")).to eq([])
      end
    end

    it "leaves a value that is out of range, and a call that is wrong, to Rails" do
      wrong = "(Shop::Record.connection.select_all(Shop::Item.all.arel, 'Shop::Item Load', [1]) rescue nil)"
      line = "Shop::Record.uncached { #{wrong}; json.a Shop::Item.where(id: 2**70, maker_id: row.id).to_a }"
      expect(queries_of_loop(makers, line)).not_to be_empty
    end

    it "leaves a query to Rails while that explains it" do
      line = "good = row.items.where(grade: 1); json.a(row.id == 9 ? good.explain.inspect[/Scan/] : good.length)"
      expect(trips_of_loop(makers, line)).not_to be_empty
      expect(visit).to include("Scan")
    end

    it "does not pass by a patch on the adapter" do
      reasons = in_fork do
        name = Rails.gem_version < Gem::Version.new("8.0") ? :execute_and_clear : :perform_query
        patch = Module.new { define_method(name) { |*given, **options, &block| super(*given, **options, &block) } }
        Shop::Record.connection.class.prepend(patch)
        reasons_of_loop(makers, "json.a #{count}")
      end
      expect(reasons).to match([/is not Rails' own/])
    end

    describe "with query transformers", if: ActiveRecord.respond_to?(:query_transformers) do
      it "does not pass by one of the application's" do
        allow(ActiveRecord).to receive(:query_transformers).and_return([->(text, *) { text }])
        expect(reasons_of_loop(makers, "json.a #{count}")).to match([/query_transformers/])
      end

      it "keeps the tags of Rails' query logs" do
        sent = in_fork do
          ActiveRecord.query_transformers = [ActiveRecord::QueryLogs]
          ActiveRecord::QueryLogs.tags = [{ page: "list" }]
          queries_of_loop(makers, "json.a #{count}")
        end
        expect(sent).to all(match(/page.+list/)).and have_attributes(size: 4)
      end
    end
  end

  describe "at size" do
    it "widens its trips" do
      Shop.fill(1000)
      expect(trips_of_loop(makers, "json.a #{count}")).to eq([100, 400, 496])
    end

    it "gives up on a page whose guesses go unused, until more rows ask" do
      deploy("pages/show" => "json.array!(#{makers}) { |row| json.a #{count} if row.id <= @last }")
      expect([2, 2, 30].map { |last| trips { batching { visit(last:) } }.size }).to eq([1, 0, 1])
    end

    it "gives up on a page where one row in five asks" do
      Shop.fill(300)
      deploy("pages/show" => "json.array!(#{makers}) { |row| json.a #{count} if row.id % 5 == 0 }")
      stub_const("Props::Loading::Place::UNIT_SECONDS", 1e-9) # As if each statement were dear.
      expect(Array.new(2) { trips { batching { visit } }.any? }).to eq([true, false])
    end

    it "guesses at fewer statements that are slow" do
      stub_const("Props::Loading::Series::MAX_SECONDS", 1e-6)
      expect(trips_of_loop(makers, "json.a #{count}")).to eq([])
    end

    it "keeps no answer with too many rows, or too many bytes" do
      ["generate_series(1, CASE WHEN id = 9 THEN 200000 ELSE 1 END)",
       "repeat('x', CASE WHEN id = 9 THEN 30000000 ELSE 1 END)"].each do |value|
        Shop.undoing do
          sql("CREATE VIEW shop_large AS SELECT id, #{value} AS value FROM shop_makers")
          query = "\"SELECT value FROM shop_large WHERE id = \#{row.id}\""
          line = "json.a Shop::Record.connection.select_values(#{query}) if row.id != 9"
          sent = payloads { queries_of_loop(makers, line) }
          expect(sent.find { _1[:statement_count] }).to include(statement_count: 28, row_count: 6)
        end
      end
    end

    it "serves a stream, and lets go of its earlier rows and answers" do
      Shop.fill(400)
      { "RecentQueries::CAPACITY" => 40, "Answers::MAX_WEIGHT" => 100, "KnownRows::CAPACITY" => 40 }
        .each { |name, limit| stub_const("Props::Loading::#{name}", limit) }
      alive = []
      kinds = "[Shop::Item, ActiveRecord::Result]"
      source = "json.array!(Shop::Item.find_each(batch_size: 20)) { |row| " \
               "json.a row.parts.sum(:id) if row.id % 20 > 0; " \
               "@alive << GC.start.then { #{kinds}.sum { ObjectSpace.each_object(_1).count } } if row.id % 600 == 0 }"
      sent = queries { batching { page("Shop::Record.uncached { #{source} }", alive:) { render stream: true } } }
      expect(sent.size).to be < 300
      expect(alive.last - alive.first).to be < 150
    end
  end

  describe "when a trip is cut short" do
    # The statement for maker 9 takes a minute, and no row asks for it.
    let(:source) do
      query = "\"SELECT id FROM shop_slow WHERE id = \#{row.id}\""
      "json.array!(#{makers}) { |row| json.a Shop::Record.connection.select_value(#{query}) if row.id != 9 }"
    end

    before do
      sql("CREATE VIEW shop_slow AS SELECT id FROM shop_makers WHERE pg_sleep(CASE id WHEN 9 THEN 60 END) IS NULL")
    end

    after do
      Shop::Record.connection.verify!
      sql("SELECT pg_terminate_backend(pid) #{sleepers}; DROP VIEW shop_slow")
    end

    def sleepers = "FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()"

    # Renders, and calls the block from another connection once the slow guess is running.
    def cut_short
      renderer = Thread.current
      watcher = Thread.new do
        Shop::Record.connection_pool.with_connection do |other|
          sleep 0.01 until (pid = other.query_value("SELECT pid #{sleepers}"))
          yield renderer, other, pid
        end
      end
      outcome { batching { page(source) } }.tap { watcher.join }
    end

    def time_limit = cut_short { |renderer| renderer.raise(Timeout::Error, "late") }

    it "raises a time limit, and leaves the connection usable" do
      expect(time_limit).to eq([Timeout::Error, "late"])
      expect(sql("SELECT count(*) #{sleepers}").values).to eq([[0]])
    end

    # From before the savepoint to after its release.
    [1, 2, 3, 20, 31, 32].product([0, 1]).each do |call, is_sent|
      it "keeps a transaction after a time limit #{%w[before after][is_sent]} sending statement #{call}" do
        moments = 0
        trace = TracePoint.new(:c_call, :c_return) do |point|
          next unless point.method_id.match?(/\Asend_query_/) && point.self.pipeline_status != PG::PQ_PIPELINE_OFF

          interrupt(Timeout::Error) if (moments += 1) == (2 * call) - 1 + is_sent
        end
        Shop.undoing(joinable: true) do
          Shop::Label.create!(id: 99)
          expect(trace.enable { outcome { batching { page("json.array!(#{makers}) { |row| json.a #{count} }") } } })
            .to start_with(Timeout::Error)
          expect(Shop::Label.where(id: 99).delete_all).to eq(1)
          expect { sql("RELEASE props_ahead") }.to raise_error(/does not exist/)
        end
      end
    end

    it "gives up on a guess that takes far longer than the rows' own queries, and then on the page" do
      stub_const("Props::Loading::Trip::MIN_TIME_LIMIT", 2.0)
      stub_const("Props::Loading::Place::UNIT_SECONDS", 1e-4)
      deploy("pages/show" => source)
      expect(Array.new(2) { trips { same_as_lazy { visit } }.any? }).to eq([true, false])
      expect(sql("SHOW statement_timeout").values).to eq([["0"]])
    end

    it "keeps a transaction after a time limit" do
      Shop.undoing(joinable: true) do
        Shop::Label.create!(id: 99)
        expect(time_limit).to eq([Timeout::Error, "late"])
        expect(Shop::Label.where(id: 99).delete_all).to eq(1)
      end
    end

    it "does not show the database's own cancelling of a guess" do
      expect(cut_short { |_, other, pid| other.execute("SELECT pg_cancel_backend(#{pid})") }).to eq(visit)
    end

    it "raises for a lost connection, and the next request has a new one" do
      error, = cut_short { |_, other, pid| other.execute("SELECT pg_terminate_backend(#{pid})") }
      expect(error).to be < ActiveRecord::ActiveRecordError
      Shop::Record.connection_pool.release_connection
      expect(visit_json.size).to eq(30)
    end

    it "cuts off a connection that does not come back in time, and commits nothing after it" do
      allow_any_instance_of(PG::Connection).to receive(:cancel)
      expect do
        Shop::Record.transaction do
          Shop::Label.create!(id: 98)
          time_limit
          Shop::Label.create!(id: 99)
        end
      end.to raise_error(ActiveRecord::ActiveRecordError)
      Shop::Record.connection_pool.release_connection
      expect(Shop::Label.where(id: 98..).count).to eq(0)
    end
  end

  describe "for monitoring" do
    # On Rails' main branch, the log is written from debug events.
    def logged(&)
      log = StringIO.new
      allow(ActiveRecord::Base).to receive(:logger).and_return(Logger.new(log))
      Rails.respond_to?(:event) ? Rails.event.with_debug(&) : yield
      log.string
    end

    it "is one event and one line of the log, with the number of statements" do
      deploy("pages/show" => "json.array!(#{makers}) { |row| json.a Shop::Maker.find(row.id).name }")
      sent = nil
      log = logged { sent = payloads { batching { visit } } }
      expect(sent.last)
        .to include(name: "Shop::Maker Load Ahead (28 statements)", statement_count: 28, row_count: 28,
                    sql: start_with("SELECT"), connection: be_a(Shop::Record.connection.class))
      expect(log.scan(/Load( Ahead \(28 statements\))? \(\d/).size).to eq(4)
    end

    it "shows no bound bytes that Rails would not", if: Shop::Record.connection.prepared_statements do
      line = "json.a row.items.where.not(token: 'secret').count"
      log = logged { queries_of_loop(makers, line) }
      expect(log).to include("Ahead")
      expect(log).not_to include("secret")
    end

    it "is in what compare counts" do
      deploy("pages/show" => "json.array!(#{makers}.to_a) { |row| json.a #{count} }")
      _, payload = events(/\Acompare\./) { with_config(batch_loading: true, compare: true) { visit } }.first
      expect(payload).to include(identical: true, reference_queries: 31, native_queries: 3)
    end

    it "is checked by compare" do
      wrong = ActiveRecord::Result.new(["count"], [[99]])
      allow_any_instance_of(Props::Loading::Answers).to receive(:take).and_return(wrong)
      deploy("pages/show" => "json.array!(@rows) { |row| json.a #{count} }")
      rows = Shop::Maker.all.to_a
      found = events(/\Acompare\./) { with_config(batch_loading: true, compare: true) { visit(rows:) } }
      expect(found.first.last).to include(identical: false, difference: include("we wrote 99"))
    end

    def explained(read, batch_loading: true)
      allow(Props::Log).to receive(:info) { @log = _1 }
      source = "json.array!(@rows) do |row|\njson.a #{read}\nend"
      with_config(explain: true, batch_loading:) { page(source, rows: Shop::Maker.all) }
      @log
    end

    it "is explained" do
      expect(explained(count)).to match(/:2 .* It sent 28 queries ahead in 1 round trip, and ran 2 by themselves.$/)
      expect(explained("row.items.lock.limit(1).ids")).to include("not sent ahead, because it may be no plain read")
    end

    it "is suggested by explain, where it can help" do
      reads = [count, "row.items.lock.limit(1).ids"]
      expect(reads.map { explained(_1, batch_loading: false).include?("in one round trip") }).to eq([true, false])
    end
  end
end

# frozen_string_literal: true

RSpec.describe "config.props_template.explain", :database do
  def explained(...)
    allow(Props::Log).to receive(:info) { @log = _1 }
    with_config(explain: true) { page(...) }
    @log.lines(chomp: true)
  end

  it "says where the time went, and what to do about the dearest lines" do
    10.times { Book.create!(title: "a") }
    lines = explained(<<~PROPS, { "_slow" => "json.z 1\njson.slow sleep(0.01)" }, books: Book.order(:id).to_a)
      json.array!(@books) do |book|
        json.title book.title
        json.notes book.notes.count
        json.mark book.shelf_mark
        json.partial! "pages/slow"
      end
    PROPS
    expect(lines.first)
      .to match(/show.json.props took [\d.]+ ms: queries [\d.]+, cache store 0.0, helpers \d{3,}\.\d, readers/)
    expect(lines).to include(/_slow.json.props:2 \d{3,}\.\d ms in 10 runs: It calls sleep as plain Ruby/)
    costs = lines.filter_map { |line| line[/([\d.]+) ms in/, 1]&.to_f }
    expect(costs).to eq(costs.sort.reverse).and have_attributes(size: be > 2)
    expect(lines).to include(/:3 .* in 10 queries/, /:4 .* It calls shelf_mark/)
    expect(lines.grep(/show.json.props:2 /)).to eq([])
  end

  it "gives a reason only to the line that it belongs to" do
    stub_const("LoudBook", Class.new(ActiveRecord::Base) do
      self.table_name = "books"
      def title = super.upcase
    end)
    3.times { Book.create!(title: "a") }
    lines = explained(<<~PROPS, books: Book.all.to_a, loud: LoudBook.all.to_a)
      json.a(@loud) { |book| json.title book.title }
      json.b(@books) { |book| json.title book.title }
    PROPS
    expect(lines.drop(1)).to match([/:1 .* LoudBook#title took the plain way/])
  end

  describe "on queries" do
    before do
      stub_const("Remark", Class.new(ActiveRecord::Base) { self.table_name = "notes" })
      stub_const("Volume", Class.new(ActiveRecord::Base) { self.table_name = "books" })
      Remark.belongs_to :book
      { remarks: nil, others: nil, latest: -> { limit(1) } }.each do |name, scope|
        Volume.has_many name, scope, class_name: "Remark", foreign_key: :book_id
      end
      3.times { Book.create!.notes.create! }
    end

    def advice_for(call, volumes = Volume.all)
      lines = explained("json.array!(@volumes) do |volume|\njson.a #{call}\nend", volumes:)
      lines.grep(/props:2 /).join[/: (.*)/, 1]
    end

    includes = "includes(:remarks) to the query for @volumes."
    {
      "volume.remarks.map(&:id)" => "It loads Volume#remarks in 3 queries. Add #{includes}",
      "volume.remark_ids" => "It reads the ids of Volume#remarks in 3 queries. Add #{includes}",
      "volume.remarks.size" => "It asks the size of Volume#remarks in 3 queries. Add a counter cache or #{includes}",
      "volume.remarks.count" => /\AIt counts Volume#remarks in 3 queries. Write size for count, and add a counter/,
      "volume.remarks.exists?" => /\AIt asks for any row of Volume#remarks in 3 queries. Write any\? for exists\?, and/,
      "volume.remarks.count(:text)" => /\AIt runs 3 queries that start from Volume#remarks. Work/,
      "volume.remarks.exists?(text: 'a')" => /\AIt runs 3 queries that start from Volume#remarks. Work/,
      "volume.remarks.where(text: 'a').to_a" => /\AIt runs 3 queries that start from Volume#remarks. Work/,
      "volume.latest.map(&:id)" => /\AIt loads Volume#latest in 3 queries. .* includes cannot help/,
      "Remark.where(id: volume.id).count" => "It runs 3 queries on Remark. One query may serve them all."
    }.each do |call, advice|
      it("says what to write for #{call}") { expect(advice_for(call)).to match(advice) }
    end

    it "offers no includes that would change the answer" do
      Volume.has_one :newest, -> { order(id: :desc).limit(1) }, class_name: "Remark", foreign_key: :book_id
      Volume.has_one :oldest, -> { order(:id) }, class_name: "Remark", foreign_key: :book_id
      Volume.has_many :own, ->(volume) { where(book_id: volume.id) }, class_name: "Remark", foreign_key: :book_id
      Volume.has_many :books, through: :own
      expect(Volume.includes(:newest).filter_map(&:newest).size).to eq(1)
      expect(%w[newest.id books.to_a oldest.id].map { advice_for("volume.#{_1}") })
        .to match([/includes cannot help/, /includes cannot help/, /Add includes\(:oldest\)/])
    end

    it "offers no includes that would raise for the rows of another subclass" do
      stub_const("Atlas", Class.new(Volume)).has_many :maps, class_name: "Remark", foreign_key: :book_id
      source = "json.array!(@all) { json.a _1.try(:maps).to_a }"
      mixed, alike = [Atlas.first(2) + [Volume.last], Atlas.all].map { |all| explained(source, all:).join }
      expect(mixed).to include("Some rows have no such association, so includes would raise.")
      expect([mixed, alike].map { _1.include?("includes(:maps)") }).to eq([false, true])
    end

    it "offers a counter cache only where one would count the same rows" do
      Volume.has_many :blanks, -> { where(text: nil) }, class_name: "Remark", foreign_key: :book_id
      Volume.has_many :books, through: :remarks
      expect([advice_for("volume.blanks.size"), advice_for("volume.books.count")])
        .to match([/queries. Add includes\(:blanks\)/, /Write size for count, and add includes\(:books\)/])
    end

    it "asks only for size where the records are loaded" do
      expect(advice_for("volume.remarks.count", Volume.includes(:remarks)))
        .to end_with("in 3 queries. Write size for count, because the records are loaded.")
    end

    it "finds nothing wrong with preloads, or with their readers" do
      lines = explained("json.array!(@all) { json.a _1.remarks.size }", all: Volume.preload(:remarks, :others).all)
      expect(lines.drop(1)).to eq([])
    end

    it "suggests batch loading where it would save queries" do
      suggestions = ["json.a it.remarks.count", "json.cache!(it) { json.a 1 }", "json.a it.id"].map do |call|
        explained("json.array!(@all) { |it| #{call} }", all: Volume.preload(:others)).grep(/batch_loading = true/)
      end
      expect(suggestions).to match([[/would ask for Volume#remarks once/], [/only for the rows that miss/], []])
    end

    context "with batch loading" do
      around { |example| with_config(batch_loading: true, &example) }

      it "says nothing of what is batched, also to an STI subclass or behind presenters" do
        source = "json.array!(Volume.all.map { SimpleDelegator.new(_1) }) { json.a _1.remarks.size; json.b _1.others }"
        expect(explained(source).grep(/remarks|others|includes/)).to eq([])
      end

      {
        "volume.latest.to_a" => /Volume#latest in 3 queries, because its scope has `limit`. .*includes cannot help/,
        "Volume.find(volume.id).remarks.to_a" => /Volume#remarks in 3 queries, because no loop or query .* Load those/,
        "volume.full.to_a" => /Volume#full in 3 queries, because its scope has `includes` .* Take it out of the scope/
      }.each do |call, advice|
        it "says why #{call} ran its own query" do
          Volume.has_many :full, -> { includes(:book) }, class_name: "Remark", foreign_key: :book_id
          expect(advice_for(call)).to match(advice)
        end
      end

      it "names a statement that ended the wait, and no call in a cached block" do
        lines = explained("json.array!(@all) { |it| Remark.delete_all; json.cache!(it) { json.a it.inspect } }",
                          all: Volume.preload(:others))
        expect(lines.join).to include("The preload did not wait, because a statement")
        expect(explained("json.cache!(1) { json.a rand }").drop(1)).to eq([])
      end

      it "says why a preload did not wait" do
        source = "json.array!(@all) { |it| json.cache!(it) { json.a 1 } }"
        Remark.belongs_to :volume, foreign_key: :book_id
        Volume.has_many :own, class_name: "Remark", foreign_key: :book_id, inverse_of: :volume
        lines = [Volume.first.own.preload(:volume), Volume.preload(:latest)].map { |all| explained(source, all:).join }
        lines << explained(source) { (@all = Volume.preload(:others).to_a) && render }.join
        expect(lines).to match([/The preload of volume did not wait, because an inverse/,
                                /The preload of latest did not wait, because a scope of latest limits/,
                                /The action loaded Volume records with their preloads/])
      end
    end

    it "names the setting before includes, and only for what it could batch" do
      lines = explained("json.array!(@all) { json.a _1.remarks.to_a; json.b _1.latest.to_a }", all: Volume.all)
      expect(lines[1..2])
        .to match([/batch_loading = true would ask for Volume#remarks once/, /add includes\(:remarks\)/])
    end

    it "sums up an includes that does save the queries" do
      source = "json.array!(@volumes) { |it| json.a it.others.map(&:id); json.b it.remarks.map { _1.book.notes.to_a } }"
      advice = explained(source, first: (volumes = Volume.all.to_a).first, volumes:).third
      expect(advice).to end_with("add includes(:others, remarks: [book: :notes]) to the query for @volumes.")
      volumes = Volume.includes(:others, remarks: [book: :notes]).load
      expect(events(/\Asql/) { visit(volumes:) }).to eq([])
    end
  end

  it "takes at most ten lines" do
    expect(with_config(shortcuts: false) { explained("json.a rand\n" * 30) })
      .to have_attributes(size: 10).and include(/shortcuts/)
  end

  it "leaves an error as it is, and traces nothing afterwards" do
    traces = []
    allow(TracePoint).to receive(:new).and_wrap_original do |original, *kinds, &handler|
      original.call(*kinds, &handler).tap { traces << _1 }
    end
    expect { expect { explained("raise IOError") }.to raise_in_template(IOError) }
      .not_to(change { ActiveSupport::Notifications.notifier.listeners_for("cache_fetch_hit.active_support").size })
    expect(traces.map(&:enabled?).uniq).to eq([false])
  end

  # A file that was loaded has its whole path there, where a former require path is only noted by name.
  it "is not even loaded while it is off" do
    expect(run_ruby("ActionView::Base.name; print $LOADED_FEATURES.grep(%r{/props_template/tools/})")).to eq("[]")
  end
end

# frozen_string_literal: true

RSpec.describe "the dig law, over generated relations", :database do
  clauses = <<~'RUBY'.lines(chomp: true)
    .where.not(title: nil)
    .where("books.id > 0")
    .order(:title)
    .order(:id)
    .order(code: :desc, id: :asc)
    .order("title")
    .reverse_order
    .limit(3)
    .offset(2)
    .distinct
    .joins(:notes)
    .left_joins(:notes)
    .includes(:notes)
    .eager_load(:notes)
    .none
    .joins(:notes).group(Book.column_names.map { |name| "books.#{name}" })
    .select("books.*, 0 - books.id AS turned")
    .select("books.id + 1 AS id, books.code, books.title")
    .from("(SELECT * FROM books WHERE id % 2 = 0) books")
  RUBY
  if defined?(DATABASE) && DATABASE == :postgresql
    clauses += [".select('DISTINCT ON (title) books.*').reorder(:title, :id)",
                ".select('books.*, ROW_NUMBER() OVER (ORDER BY books.id) AS title')"]
  end

  before do
    %w[c a B b a d].each_with_index { |code, n| Book.create!(id: 20 - (n * 3), code:, title: ["x", "y", nil][n % 3]) }
    [20, 20, 14, 8, 8, 8].each { Note.create!(book_id: _1) }
    stub_const("Plain", Class.new(ActiveRecord::Base)).tap do
      _1.table_name = "books"
    end.has_many :notes, foreign_key: :book_id
  end

  needs_real_cases 0.7

  def data(path = nil) = JSON.parse(visit(path:))["data"]

  (1..Integer(ENV.fetch("SEEDS", 60))).each do |seed|
    random = Random.new(seed)
    relation = "#{%w[Plain Plain Book].sample(random:)}.all#{clauses.sample(random.rand(0..3), random:).join}"
    key = %w[id code].sample(random:)

    it "finds each element of #{relation} by #{key} and by index, and no other record" do
      deploy("pages/show" => <<~PROPS)
        json.data(dig: @path) { json.array!(#{relation}, key: :#{key}) { |row, index| json.seen [index, row.id,
        row.title] } }
      PROPS
      elements = begin
        data
      rescue ActionView::Template::Error => e
        count_case(false)
        next expect(e.cause).to be_a(ActiveRecord::ActiveRecordError) # The clauses make no valid query.
      end
      count_case(elements.any?)
      ids = key == "id" ? 4..22 : %w[a A b B c z]
      expect(ids.map { data("data.#{key}=#{_1}") }).to eq(ids.map { |id| elements.find { _1[key] == id } })
      expect((0..elements.size).map { data("data.#{_1}") }).to eq([*elements, nil])
    end
  end

  context "with PostgreSQL's types", if: defined?(DATABASE) && DATABASE == :postgresql do
    it "finds nothing for text that a column cannot hold, and keeps the transaction" do
      Book.transaction do
        Book.connection.execute(<<~SQL)
          CREATE TYPE mood AS ENUM ('calm');
          CREATE TABLE typed AS SELECT 1 AS id, gen_random_uuid() AS token, 'calm'::mood AS mood
        SQL
        plain = Class.new(ActiveRecord::Base) { self.table_name = "typed" }
        own = Class.new(plain) { def self.member_by(name, value) = find_by("#{name} = ?", value.to_s) }
        deploy("pages/show" => "json.data(dig: @path) { json.array!(@rows, key: @key) {} }")
        answers = [plain, own].product(%w[id token mood], ["x", "9" * 30]).map do |model, key, text|
          visit(rows: model.all, key:, path: "data.#{key}=#{text}")
        end
        expect([answers.uniq, plain.count]).to eq([["{}"], 1])
        raise ActiveRecord::Rollback
      end
    end
  end
end

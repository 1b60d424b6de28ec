# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "../support/own_process"

RSpec.describe "what the shortcuts keep after a document", :database do
  include OwnProcess

  let(:source) do
    "json.array!(@books) { |book| json.cache!(book) { json.(book, :title, :created_at); json.a t('a', default: 'b');" \
      "json.url book_url(book, q: @secret); json.own url_for(book); json.notes book.notes, :text } }"
  end

  def in_application
    in_fork do
      Rails.application.routes.draw { get("/page", to: "pages#show") && resources(:books) }
      Book.create!(title: "private title").notes.create!(text: "t")
      deploy("pages/show.json.jbuilder" => source)
      yield
    end
  end

  # Everything that the verdicts lead to, short of classes and code.
  def kept_by_verdicts
    require "objspace"
    seen = {}.compare_by_identity
    waiting = [Props::VerdictTable.instance_variable_get(:@subjects)]
    while (object = waiting.pop)
      next if (object in Module | Proc | UnboundMethod | ObjectSpace::InternalObjectWrapper) || seen.key?(object)

      seen[object] = true
      waiting.concat(ObjectSpace.reachable_objects_from(object).to_a)
    end
    seen.keys
  end

  it "holds no host, parameter, record or view" do
    found = in_application do
      2.times { Rails.cache.clear && visit("http://tenant.example/page", books: Book.preload(:notes), secret: "s.3cret") }
      kept = kept_by_verdicts
      [kept.grep(Props::Verdict).size, kept.grep(String).select { _1.b.match?(/tenant\.example|3cret|private title/) },
       kept.count { _1 in ActiveRecord::Base | ActionView::Base | ActionController::Base }]
    end
    expect(found).to match([be > 10, [], 0])
  end

  # How many more versions of Book are alive after some reloads than before, for each setup in turn. Ruby's cache of
  # calls from C keeps some fifty whatever the gem does, until other classes fill it, and YJIT keeps as many.
  def growth_over_reloads(*setups)
    settings = { reloading: true, variables: { "RAILS_ENV" => "development", "RUBY_YJIT_ENABLE" => nil } }
    own_process({ "show.json.jbuilder" => source }, <<~RUBY, **settings).map(&:to_i)
      def alive
        20_000.times { [Class.new { def to_s = "" }.new].join }
        3.times { GC.start }
        ObjectSpace.each_object(ActiveRecord::Base.singleton_class).count { _1.name == "Book" }
      end

      def reload(times)
        times.times do
          get { (@books = Book.preload(:notes)) && render("show") }
          Own.reloader.reload!
        end
      end

      reload(3)
      #{setups.map { |setup, times| "#{setup}; before = alive; reload(#{times}); say alive - before" }.join("\n")}
    RUBY
  end

  it "is no reloaded class" do
    leak = "def (Props::VerdictTable).clear = nil"
    expect(growth_over_reloads(["nil", 200], ["Props.config.batch_loading = true", 20], [leak, 20]))
      .to match([be <= 1, be <= 1, be >= 19])
  end
end

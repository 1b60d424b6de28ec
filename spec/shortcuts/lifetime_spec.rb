# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "what the shortcuts keep after a document", :database do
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

  # Everything that the verdicts of +types+ lead to, short of other classes and code.
  def kept_by(types)
    require "objspace"
    seen = {}.compare_by_identity
    waiting = types.filter_map { _1.instance_variable_get(:@_props_template_verdicts) }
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
      kept = kept_by(ObjectSpace.each_object(Module).to_a)
      [kept.grep(Props::Verdict).size, kept.grep(String).select { _1.b.match?(/tenant\.example|3cret|private title/) },
       kept.count { _1 in ActiveRecord::Base | ActionView::Base | ActionController::Base }]
    end
    expect(found).to match([be > 10, [], 0])
  end

  it "lets reloaded classes be collected" do
    counts = in_application do
      [false, true].map do |shortcuts|
        base = Class.new(ActiveRecord::Base) { self.abstract_class = true }
        with_config(shortcuts:) { 200.times { render_with_new_model(base) } }
        3.times { GC.start }
        ObjectSpace.each_object(base.singleton_class).count
      end
    end
    expect(counts).to all(be < 150) # Ruby's own caches keep some of the 400. A leak keeps 200.
  end

  def render_with_new_model(base)
    model = Class.new(base) { self.table_name = "books" }
    model.define_singleton_method(:name) { "Book" }
    Props.encode { |json| json.extract!(model.instantiate("id" => 1, "title" => "t"), :id, :title) }
  end
end

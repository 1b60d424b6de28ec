# frozen_string_literal: true

RSpec.describe "props_template:status" do
  # The lines of each section, by its title. The block changes the application, in a fork.
  def status(views)
    deploy(views)
    text = in_fork do
      yield if block_given?
      allow(Props::ViewKind).to receive(:files) do |(kind)|
        Dir.glob("#{PagesController.view_paths.first}/**/*.#{kind}").index_with { "pages/#{File.basename(_1)}" }
      end
      allow(Props::ApplicationModels).to receive(:all).and_return(@models || [])
      Props::Status.new.to_s
    end
    text.split("\n\n").to_h { |section| section.lines.map(&:strip).then { |title, *lines| [title, lines] } }
  end

  before { require "props_template/tools/status/status" }

  it "needs no ApplicationController" do
    sections = status("pages/show" => "json.a 1") { hide_const("ApplicationController") }
    expect(sections["Views:"].first).to eq(".props: 1 view, handled by Props::Handler.")
  end

  it "lists the renders whose except: Rails would ignore without the gem" do
    folder = Dir.mktmpdir("controllers", Rails.root)
    File.write("#{folder}/posts_controller.rb", <<~RUBY)
      class PostsController < ApplicationController
        before_action :sign_in, except: :index
        def index = render(only: params[:fields],
                           except: "pin")
        def show
          render json: @post, except: :pin
          render :show, locals: { except: 1 }
          Props.render(partial: "card", except: "pin")
          self.class.render_to_string :show, **json, :except => "pin"
          render(:show, { except: "pin" })
        end
      end
    RUBY
    sections = status("pages/show" => "json.a 1\nrender partial: 'card', except: 'pin'") do
      Rails.application.config.eager_load_paths += [folder]
    end
    expect(sections["Renders that hide fields:"])
      .to match([*[3, 9, 10].map { /posts_controller.rb:#{_1}\z/ }, /show.json.props:2\z/, /Rails ignores/])
  end

  describe "on batch loading", :database do
    def suggested(views, batch_loading: false, obstacle: nil)
      status(views) do
        require "props_template/jbuilder"
        allow(Props::Jbuilder::Choice).to receive(:obstacle).and_return(obstacle)
        Book.has_many :last_notes, -> { limit(1) }, class_name: "Note"
        Book.has_many :any_notes, -> { order(Arel.sql("random()")) }, class_name: "Note"
        @models = [Book]
        Props.config.batch_loading = batch_loading
      end.fetch("Settings that may help:").grep(/batch_loading/)
    end

    let(:list) { "json.array!(@books) { |book| json.a book.notes }" }

    it "suggests it where a loop reads an association, also in a partial" do
      partial = { "pages/show" => "json.array! @books, partial: ['book', { as: :book }]",
                  "pages/_book" => "json.a book.notes.size" }
      expect([{ "pages/show.json.jbuilder" => list }, partial].map { suggested(_1) })
        .to all(match([/ such as notes\. /]))
    end

    it "does not where it could not work, or is on" do
      pages = ["json.a @book.notes", "book = @book; json.a book.notes", list.sub("notes", "title"),
               list.sub("notes", "last_notes"), list.sub("notes", "any_notes"), list.sub("notes", "notes.where(a: 1)"),
               "json.a(@book.notes) { json.b _1.text }"]
      expect(pages.flat_map { suggested({ "pages/show" => _1 }) }).to eq([])
      expect(suggested({ "pages/show.json.jbuilder" => list }, obstacle: "a patch")).to eq([])
      expect(suggested({ "pages/show" => list }, batch_loading: true)).to eq([])
    end
  end

  it "says when to stop reading former entries, where a Jbuilder view caches" do
    lines = [["cache!", true], ["a", true], ["cache!", false]].map do |call, read_former_entries|
      status("pages/show.json.jbuilder" => "json.#{call}(1) { json.a 1 }") do
        require "props_template/jbuilder"
        Props.config.read_former_entries = read_former_entries
      end.fetch("Settings that may help:")
    end
    expect(lines).to match([[/read_former_entries = false, if no earlier release/], ["None."], ["None."]])
  end

  it "puts first what costs most, and orders no removal", :database do
    sections = status("pages/show" => "json.(@book, :code, :code); json.partial! 'a'; json.b @book.title") do
      @models = [stub_const("OddBook", Class.new(ActiveRecord::Base) { self.table_name = "books" })]
      %i[created_at title code].each { |name| OddBook.define_method(name) { super() } }
      ActionView::PartialRenderer.prepend(Module.new { def render(...) = super }) # rubocop:disable Lint/UselessMethodDefinition
    end
    lines = sections["Shortcuts that are off:"]
    expect(lines.grep(/OddBook|partials/)).to match(
      [/\ARendering partials directly, because/, /\AOddBook#code, .* own\.\z/, /\AOddBook#title, .* own\.\z/,
       /\AOddBook#created_at, .* No view names this\.\z/]
    )
    expect(lines.grep(/remove/i)).to eq([])
  end
end

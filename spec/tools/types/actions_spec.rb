# frozen_string_literal: true

require_relative "../../support/typing"

RSpec.describe "the variables that an action gives its view", :database do
  include Typing

  after { Crew.where(name: "a").delete_all }

  {
    "def show = @a = params[:id].to_i" => "number",
    "def show; @a = 1 if params[:x]; end" => "1 | null",
    "def show; end" => "unknown",
    "before_action(only: :show) { @a = 1 }; before_action :b, except: :show; def b = @a = 2" => "1",
    "before_action :b; before_action :c, if: :performed?; def b = @a = 1; def c = @a = 2" => "1 | 2",
    "around_action :b; def b; @a = 1; yield; ensure; @a = 2; end" => "1",
    "before_action { @a = Sailor.pick(:age); @a ||= 0 }" => "number",
    "before_action :b; def b; @a = Sailor.pick(:name); head 404 unless @a; end" => "string",
    "def show = b(2); def b(n) = @a = n * 1.5" => "number",
    "def show; @a = 1; return unless params[:x]; @a = 2; render :other; end" => "1",
    "def show = @a = 1; def update; @a = 'b'; render :show; end" => '1 | "b"',
    "def show = @a = 1; def update = render('ships/show')" => "unknown",
    "def show = @a = 1; def update; @a = 'b'; render params[:view]; end" => '1 | "b"',
    "def show = respond_to { |f| f.html { @a = 1 }; f.json { @a = 2 } }" => "2",
    "rescue_from(KeyError) { @a = 2; render :show }\ndef show = @a = 1" => "1 | 2",
    "def show; @a = 1; instance_variable_set(\"@\#{params[:id].next.tr('0-9', 'a')[0]}\", 'b'); end" => "unknown",
    "before_action { @a = [1] }; def show = @a << 'b'" => "unknown[]",
    "def show = @a = Sailor.new.id" => "number | null",
    "def show; s = Crew.new(name: 'a'); s.save ? @a = s.id : head(422); end" => "number",
    "def show; s = Crew.first!; s.update(name: 'Red') ? @a = 1 : @a = s.name; end" => "1 | string | null",
    "def show; s = Sailor.find(params[:id]); @a = s.update(age: 36) ? 1 : s.name; end" => "1 | string | null",
    "def show = @a = Crew.create!([{ name: 'a' }]).map(&:id)" => "number[]",
    "def show = @a = Crew.new.id" => "number | null",
    "def show = @a = Crew.new.sailors.map(&:id)" => "(number | null)[]",
    "def show = @a = Sailor.find(params[:id]).id" => "number",
    "def show = @a = Sailor.find(params[:id].split(',')).then { _1 }" => "unknown",
    "def show = @a = Sailor.group(:rank).order(:rank).count" => "{ [key: string]: number }",
    "def show; @a = nil; send(:b); end; def b = @a = 1" => "1",
    "def show; @a = nil; send(params.fetch(:to, :b)); end; def b = @a = 1" => "unknown",
    "def show; @a = nil; [1].each(&method(:b)); end; def b(n) = @a = n" => "unknown",
    "def show; @a = nil; -> { @a = 1 }.call; end" => "unknown",
    "rescue_from(KeyError) { render status: 404 }\ndef show = @a = 1" => "unknown",
    "around_action :b; def b(&c); @a = 1; I18n.with_locale(:en, &c); ensure; @a = nil; end" => "1",
    "around_action :b; def b(&c); @a = 1; c.call; ensure; @a = nil; end" => "1",
    "def show; @a = 1; render assigns: { a: 2 }; end" => "2",
    "def show; @a = nil; instance_eval('@a = 1'); head 404 unless @a; end" => "unknown",
    "def show; @b, @a = 1, 2; end" => "2"
  }.each do |code, type|
    it "are #{type} after #{code}" do
      files = { "app/controllers/ships_controller.rb" => "class ShipsController < ApplicationController\n#{code}\nend",
                "app/views/ships/show.json.jbuilder" => "json.partial! 'a'", "app/views/ships/other.json.props" => "",
                "app/views/ships/_a.json.jbuilder" => "json.a @a" }
      expect(ship_type(files)).to eq(["ShipsA where ShipsA = { a: #{type} }", []])
    end
  end

  it "come from another controller that names the view, and from a subclass" do
    code = <<~RUBY
      class ShipsController < ApplicationController
        def show = render(locals: { a: pick })
        def pick = 1
      end

      class TugsController < ShipsController
        def pick = 2
      end

      class PortsController < ApplicationController
        def index = render(template: "ships/show", locals: { a: 3 })
      end
    RUBY
    files = { "app/controllers/all.rb" => code, "app/views/ships/show.json.props" => "json.a a" }
    expect(in_application(files, routes: "resources :ships, :tugs, :ports") { typescript("ships/show") })
      .to eq("{ a: 3 | 1 | 2 }")
  end
end

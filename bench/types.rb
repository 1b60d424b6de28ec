# frozen_string_literal: true

# Times `props_template:types` on a generated application: 100 resources, each with a model, a presenter, a controller
# and five views. Loading those classes is part of the time.

%w[logger tmpdir rails action_controller/railtie action_view/railtie active_record/railtie].each { require _1 }
require "props_template/jbuilder"
require "props_template/tools/types/generation"

RESOURCES = 100

SHARED = {
  "app/controllers/application_controller.rb" => <<~RUBY,
    class ApplicationController < ActionController::Base
      before_action { head :unauthorized unless viewer }
      helper_method :viewer
      private def viewer = @viewer ||= Item0.find_by(title: params[:token])
    end
  RUBY
  "app/views/shared/_page.json.jbuilder" => "json.page @page\njson.viewer viewer.title"
}.freeze

# In these, N stands for the resource's number, and M for that of its parent.
OWN = {
  "app/models/itemN.rb" => <<~'RUBY',
    class ItemN < ActiveRecord::Base
      belongs_to :parent, class_name: "ItemM"
      delegate :title, to: :parent, prefix: true
      def label = @label ||= "#{parent_title}: #{title}"
      def late? = due_on && due_on < Date.current
    end
  RUBY
  "app/presenters/itemN_card.rb" => <<~RUBY,
    class ItemNCard
      def initialize(item) = @item = item
      def cents = @item.price ? (@item.price * 100).round : 0
    end
  RUBY
  "app/controllers/itemNs_controller.rb" => <<~RUBY,
    class ItemNsController < ApplicationController
      before_action(except: :index) { @item = ItemN.find(params[:id]) }
      def index = (@items, @page = ItemN.order(:id).limit(params[:limit]), params[:page].to_i)
      def update = @item.update(title: params[:title]) ? render(:show) : render(:edit, status: 422)
    end
  RUBY
  "app/views/itemNs/index.json.jbuilder" => "json.partial! 'shared/page'\njson.all @items, partial: 'item', as: :item",
  "app/views/itemNs/show.json.jbuilder" => "json.partial! 'item', item: @item",
  "app/views/itemNs/edit.json.jbuilder" => "json.errors @item.errors\njson.partial! 'brief', item: @item",
  "app/views/itemNs/_brief.json.jbuilder" => "json.extract! item, :id, :label",
  "app/views/itemNs/_item.json.jbuilder" => <<~RUBY
    json.extract! item, :id, :title, :price, :due_on, :label, :late?
    json.cents ItemNCard.new(item).cents
    json.url itemN_url(item) if viewer.late?
    json.parent item.parent, partial: "itemMs/brief", as: :item
  RUBY
}.freeze

def files
  own = (0...RESOURCES).map do |number|
    spell = ->(text) { text.gsub(/(?<=tem)[NM]/, "N" => number, "M" => (number + 1) % RESOURCES) }
    OWN.to_h { |path, text| [spell[path], spell[text]] }
  end
  SHARED.merge(*own)
end

def create_tables
  ActiveRecord::Schema.verbose = false
  ActiveRecord::Schema.define do
    RESOURCES.times do |number|
      create_table("item#{number}s") do |table|
        { parent_id: :integer, title: :string, price: :decimal, due_on: :date }.each { table.column(_1, _2) }
      end
    end
  end
end

Dir.mktmpdir("types") do |root|
  files.each { |path, text| Pathname(root).join(path).tap { _1.dirname.mkpath }.write(text) }
  ENV["DATABASE_URL"] = "sqlite3::memory:"
  application = Object.const_set(:TypesApplication, Class.new(Rails::Application))
  application.config.root = root
  application.config.load_defaults Rails::VERSION::STRING.to_f
  application.config.eager_load = false
  application.config.logger = Logger.new(nil)
  application.initialize!
  application.routes.draw { RESOURCES.times { resources "item#{_1}s", except: :new } }
  create_tables

  started = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  puts Props::Types::Generation.new.write
  seconds = Process.clock_gettime(Process::CLOCK_MONOTONIC) - started
  puts "That took #{seconds.round(1)} s. The target is 10 s."
end

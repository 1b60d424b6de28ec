# frozen_string_literal: true

# Models with every kind of association, for the specs of batch loading.
module Shop
  def self.table_name_prefix = "shop_"

  # What a scope that is not made of literals reads.
  mattr_accessor :grade, default: 0

  TIME = Time.utc(2025, 1, 1)

  def self.create_tables(connection)
    ignoring_case = connection.adapter_name == "SQLite" ? { collation: "NOCASE" } : {}
    table = ->(name, &columns) { connection.create_table("shop_#{name}", force: true, &columns) }
    connection.execute("DROP VIEW IF EXISTS shop_seen_items")
    table.call(:makers) { |t| t.string(:name, :code) && t.binary(:token) && t.timestamps }
    table.call(:parts) { |t| t.references(:item) && t.integer(:grade) }
    table.call(:labels) { |t| t.string :name }
    table.call(:items_labels) { |t| t.references :item, :label }
    table.call(:remarks) { |t| t.references :subject, polymorphic: true }
    table.call(:items) { |t| item_columns(t, ignoring_case) }
    create_view(connection)
  end

  def self.item_columns(table, ignoring_case)
    table.references :maker
    table.string :name, :type
    table.string :maker_code, **ignoring_case
    table.integer :grade
    table.text :note
    table.binary :token
    table.timestamps
  end

  # It hides rows as row-level security does. On PostgreSQL, +as_admin+ shows them.
  def self.create_view(connection)
    admin = " OR current_setting('shop.admin', true) = 'on'" if DATABASE == :postgresql
    connection.execute("CREATE VIEW shop_seen_items AS SELECT id, maker_id FROM shop_items WHERE grade = 0#{admin}")
  end

  # The setting ends with the transaction. The query cache would outlast it.
  def self.as_admin(is_admin, &)
    return yield unless is_admin

    Record.transaction do
      Record.connection.execute("SET LOCAL shop.admin = 'on'") if DATABASE == :postgresql
      Record.uncached(&)
    end
  end

  # +count+ makers. Some have no items, some items have no maker, and ids are in no owner's order.
  def self.fill(count, random = Random.new(count), name: "Maker")
    pick = ->(last) { random.rand(1..last) }
    Record.transaction do
      fill_items(count, pick, name)
      fill_details(count, pick)
    end
  end

  # Runs the block, and takes back what it writes. Unless +joinable+, that is a transaction as Rails' tests have.
  def self.undoing(joinable: false)
    value = nil
    Record.transaction(requires_new: true, joinable:) do
      Record.connection.materialize_transactions
      value = yield
      raise ActiveRecord::Rollback
    end
    value
  end

  def self.fill_items(count, pick, name)
    times = { created_at: TIME, updated_at: TIME }
    insert(Maker, count) { |id| { name: "#{name} #{id}", code: "m#{id}", **times } }
    insert(Item, count * 3) do |id|
      { maker_id: (pick.call(count + 1) unless (id % 11).zero?), name: "Item #{id}", maker_code: "m#{pick.call(count)}",
        type: ("Shop::Kit" if (id % 4).zero?), grade: id % 3, **times }
    end
  end

  def self.fill_details(count, pick)
    insert(Part, count * 5) { |id| { item_id: pick.call(count * 3), grade: id % 3 } }
    insert(Label, 4) { |id| { name: "Label #{id}" } }
    insert(ItemsLabel, count * 4) { { item_id: pick.call(count * 3), label_id: pick.call(4) } }
    insert(Remark, count * 3) { |id| { subject_type: [Maker, Item][id % 2].name, subject_id: pick.call(count) } }
  end

  def self.insert(model, count)
    model.unscoped.delete_all
    (1..count).each_slice(500) { |ids| model.insert_all(ids.map { |id| { id:, **yield(id) } }) }
  end

  class Record < ActiveRecord::Base
    self.abstract_class = true

    after_find { @found_in = [Time.zone.name, I18n.locale] }
    validate(on: :sale) { errors.add(:id) if (id % 5).zero? }

    # The zone of `updated_at` depends on whether a cache key was proved on this record, as it is once in a process.
    def described = [attributes.except("updated_at"), @found_in].to_s
  end

  class Maker < Record
    has_many :items, -> { order(:id) }, inverse_of: :maker
    has_many :parts, -> { order(:id) }, through: :items
    has_many :labels, -> { unscope(:order).distinct.order(:id) }, through: :items
    has_many :remarks, -> { order(:id) }, as: :subject
    has_many :coded_items, -> { order(:id) }, class_name: "Item", primary_key: :code, foreign_key: :maker_code
    has_many :seen_items, -> { order(:id) }
    has_many :kits, -> { order(:id) }
    has_one :last_item, -> { order(id: :desc) }, class_name: "Item"
  end

  class Item < Record
    belongs_to :maker, optional: true
    has_many :parts, -> { order(:id) }
    has_many :remarks, -> { order(:id) }, as: :subject
    has_many :siblings, -> { order(:id) }, through: :maker, source: :items
    has_and_belongs_to_many :labels, -> { order(:id) }, join_table: "shop_items_labels"

    def byline = "by #{maker&.name}"
  end

  class Kit < Item; end

  class Part < Record
    belongs_to :item
    belongs_to :kit, foreign_key: :item_id
    has_one :maker, through: :item
  end

  # A part whose default scope changes.
  class GradedPart < Record
    self.table_name = "shop_parts"
    default_scope { where(grade: Shop.grade) }
  end

  class Remark < Record
    belongs_to :subject, polymorphic: true
  end

  class SeenItem < Record
    self.primary_key = "id"
  end

  class Label < Record; end
  class ItemsLabel < Record; end

  Item.has_many :graded_parts, -> { order(:id) }

  # Scopes of a maker's items. Rails' own preloader gets many of them wrong.
  SCOPES = {
    good: -> { where(grade: 1..).order(id: :desc) },
    either: -> { where(grade: 0).or(where("grade = 2")).order(:id) },
    graded: -> { where(grade: Shop.grade).order(:id) },
    limited: -> { order(:id).limit(1) },
    offset: -> { order(:id).offset(1) },
    narrow: -> { select(:id, :type, :name).order(:id) },
    grouped: -> { group(:id).having("count(*) > 0").order(:id) },
    joined: -> { joins(:parts).order(:id) },
    joined_once: -> { joins(:parts).distinct.order(:id) },
    including: -> { includes(:parts).order(:id) },
    eager: -> { eager_load(:maker).order(:id) },
    owned: ->(maker) { where(grade: maker.id % 3).order(:id) },
    anyones: -> { unscope(where: :maker_id).where(grade: 0).order(:id) },
    second_makers: -> { where(maker_id: 2).order(:id) },
    frozen: -> { readonly.order(:id) },
    no: -> { none }
  }.each { |name, scope| Maker.has_many :"#{name}_items", scope, class_name: "Item" }

  create_tables(Record.connection)
end

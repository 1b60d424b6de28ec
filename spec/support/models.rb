# frozen_string_literal: true

# :sqlite3, :postgresql, :mysql2 or :trilogy.
DATABASE = ENV.fetch("DATABASE_URL")[/\A\w+/].to_sym

ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table :books, force: true do |table|
    table.string :title
    table.string :code, **(DATABASE == :sqlite3 ? { collation: "NOCASE" } : {})
    table.timestamps
  end
  create_table :notes, force: true do |table|
    table.references :book
    table.string :text
  end
end

# With the lookups that props_template's users write.
class Book < ActiveRecord::Base
  has_many :notes

  def self.member_at(index) = offset(index).first

  def self.member_by(attribute, value) = find_by(attribute => value)

  def shelf_mark = "b#{id}"
end

# Without them.
class Note < ActiveRecord::Base; end

# frozen_string_literal: true

Address = Struct.new(:street, :city)

class Author < ActiveRecord::Base
  belongs_to :manager, class_name: "Author", optional: true
  has_many :books, -> { order(:id) }, inverse_of: :author
  has_many :chapters, -> { order(:id) }, through: :books
end

class Poet < Author; end
class Cover < ActiveRecord::Base; end
class Paragraph < ActiveRecord::Base; end
class Tag < ActiveRecord::Base; end

class Chapter < ActiveRecord::Base
  default_scope { order(:position) }
  has_many :paragraphs, -> { order(:id) }
end

class Picture < ActiveRecord::Base
  belongs_to :imageable, polymorphic: true
end

class Entry < ActiveRecord::Base
  delegated_type :entryable, types: %w[Cover Tag]
end

class Copy < ActiveRecord::Base; end

class Book < ActiveRecord::Base
  belongs_to :author, optional: true, counter_cache: true, touch: true
  has_one :cover
  has_one :manager, through: :author
  has_one :entry
  has_many :chapters
  has_many :paragraphs, -> { order(:id) }, through: :chapters
  has_many :long_chapters, -> { where(position: 2..).readonly }, class_name: "Chapter"
  has_many :own_chapters, ->(book) { where(name: book.title) }, class_name: "Chapter"
  has_many(:first_chapters, class_name: "Chapter") { def size = 1 }
  has_many :pictures, -> { order(:id) }, as: :imageable
  has_many :copies, -> { order(:number) }
  has_and_belongs_to_many :tags, -> { order(:id) }
  has_one_attached :scan
  has_many_attached :pages
  has_rich_text :blurb
  accepts_nested_attributes_for :chapters

  composed_of :address, mapping: [%w[street street], %w[city city]]
  store :settings, accessors: %i[colour], coder: JSON
  store_accessor :extras, :weight
  alias_attribute :heading, :title
  attribute :note, :string, default: "none"
  attr_readonly :isbn
  delegate :name, to: :author, prefix: true, allow_nil: true
  has_secure_token

  Guides.since?("7.0") ? enum(:kind, %w[draft out]) : enum(kind: %w[draft out])
  Guides.since?("7.1") ? serialize(:labels, coder: JSON) : serialize(:labels, JSON)
  encrypts :secret if Guides.since?("7.0")
  normalizes :isbn, with: :strip.to_proc if Guides.since?("7.1")
end

# frozen_string_literal: true

# Takes a seed and the number of seeds. Prints how many answers were compared, how many were real, and which differed.
require_relative "application"

module Law
  VALUES = [
    *%w[id title heading note isbn secret token kind draft? out? price price.to_f due_on due_on&.iso8601 created_at
        lock_version address address.city colour settings labels extras weight author_name title? title_was to_param
        cache_key_with_version title_before_type_cast author&.name author&.type author&.books_count manager&.name
        cover&.colour entry.entryable_type entry.entryable.id entry.cover? blurb.to_plain_text blurb&.body
        scan.attached? scan.filename pages.size pages.any? tag_ids chapter_ids].map { "book.#{_1}" },
    "book[:heading]", "book[:kind]", 't("states.#{book.kind}")', # rubocop:disable Lint/InterpolationCheck
    *%w[chapters paragraphs long_chapters own_chapters first_chapters pictures copies tags]
      .product(%w[size length any? empty? count]).map { |name, question| "book.#{name}.#{question}" },
    "book_path(book)", "book_url(book, format: :json)", "preview_book_path(book)", "search_books_url(q: book.title)",
    "books_path(after: book)", "books_path(props_at: book.slug, page: book.id)", "book_path(book, anchor: book.title)",
    "book_cover_path(book)", "book_pictures_path(book)", "edit_author_path(book.author)", "edition_path(book.slug)",
    "edition_url(slug: book)", "tag_path(book.id)", "tag_path(book)", "profile_path(book)", "admin_book_path(book)",
    "local_book_path(book)", "local_book_path(:de, book)", "account_book_path(book.slug, book)", "api_book_url(book)",
    "file_path(book.slug, book)", "old_path(book)", "greeting_path(book)", "home_url(book)", "root_url",
    "shelf.book_path(book)", "url_for(book)", "url_for(book.author)", "url_for(book.cover)", "url_for([:admin, book])",
    "polymorphic_url([:edit, book])", "polymorphic_path([book, book.pictures.first])", "url_for(book.scan)",
    "book_copy_path(book, book.copies.first)", "rails_blob_path(book.scan, disposition: :attachment)"
  ].freeze

  LINES = [
    *VALUES.map { "json.value #{_1}" },
    *%w[chapters paragraphs long_chapters own_chapters pictures tags pages].map { "json.rows book.#{_1}, :id" },
    "json.rows book.copies, :book_id, :number", "json.rows(book.copies) { |copy| json.id copy.id }",
    "json.rows(book.pictures) { |picture| json.url url_for(picture.imageable) }",
    "json.rows(book.chapters) { |chapter| json.url chapter_url(chapter); json.texts chapter.paragraphs, :text }",
    "json.extract! book, :id, :heading, :kind, :address, :labels, :secret, :extras, :updated_at",
    "json.cache!([book, book.author]) { json.title book.title }",
    "book.tags.each { |tag| json.set! tag.name, tag.id }"
  ].freeze

  # What an application may do beside. Each seed takes a few.
  CHANGES = [
    -> { Book.to_param(:title) },
    -> { Book.define_method(:to_param) { slug } },
    -> { Book.define_method(:to_param) { id.odd? ? "#{id}-book" : id } },
    -> { Book.alias_attribute(:to_param, :token) },
    -> { Poet.define_singleton_method(:model_name) { Author.model_name } },
    -> { Book.param_delimiter = "," if Guides.since?("7.1") },
    -> { Book.define_method(:title) { super()&.upcase } },
    -> { Book.attribute(:price, :integer) },
    -> { Book.after_initialize { self.title ||= "Untitled" } },
    -> { Book.after_find { title&.concat("!") } },
    -> { Book.cache_versioning = false },
    -> { Book.strict_loading_by_default = true },
    -> { Book.ignored_columns += %w[due_on] },
    -> { Book.skip_time_zone_conversion_for_attributes = %i[created_at] },
    -> { Tag.class_eval { default_scope { where.not(name: "b").extending(Module.new { def any? = :some }) } } },
    -> { PagesController.default_url_options = { locale: "de", account: "own" } },
    -> { PagesController.default_url_options = { trailing_slash: true } },
    -> { Rails.application.routes.default_url_options[:script_name] = "/root" }
  ].freeze

  class << self
    def run(seed, seeds)
      random = Random.new(seed)
      CHANGES.select.with_index { |_, index| index % seeds == seed - 1 || random.rand < 0.1 }.each(&:call)
      Book.reset_column_information
      tally([1, 3, 30].flat_map do |rows|
        lines = rows == 30 ? LINES.sample(LINES.size / 4, random:) : LINES
        compare(lines, rows:, view: deploy(lines, "page#{rows}", %w[jbuilder props].sample(random:)))
      end)
    end

    private

    def deploy(lines, name, dialect)
      blocks = lines.each_with_index.map do |line, index|
        "json.line#{index} { begin; #{line}; rescue => e; json.error e.class.name; end }"
      end
      File.write("#{name}.json.#{dialect}", "json.array!(@books) do |book|\n#{blocks.join("\n")}\nend")
      name
    end

    # The first document with shortcuts proves them, and the second takes them from the first row.
    def compare(lines, **query)
      [true, false].flat_map do |preload|
        plain = get(query.merge(preload:), shortcuts: false)
        [{}, {}, { batch_loading: true }].flat_map { pairs(lines, plain, get(query.merge(preload:), **_1)) }
      end
    end

    def get(query, shortcuts: true, batch_loading: false)
      Props.config.shortcuts = shortcuts
      Props.config.batch_loading = batch_loading
      Rails.cache.clear
      response = Rack::MockRequest.new(Rails.application).get("https://a.example/page.json?#{query.to_query}")
      response.ok? ? JSON.parse(response.body) : abort(response.body[0, 2000])
    end

    def pairs(lines, plain, short)
      plain.zip(short).flat_map do |rows|
        lines.each_with_index.map { |line, index| [line, *rows.map { _1["line#{index}"] }] }
      end
    end

    def tally(pairs)
      { compared: pairs.size, real: pairs.count { |_, plain| plain && !plain.key?("error") },
        different: pairs.reject { |_, plain, short| plain == short }.uniq(&:first) }
    end
  end
end

puts JSON.generate(Law.run(*ARGV.map { Integer(_1) }))

# frozen_string_literal: true

boss = Author.create!(name: "Boss")
authors = [boss, Poet.create!(name: "Poet", manager: boss), nil]
tags = %w[a b c].map { Tag.create!(name: _1) }

30.times do |n|
  title = [nil, "Emma #{n}", "é/ ?#{n}", "a.b"][n % 4]
  book = Book.create!(
    title:, slug: ["s-#{n}", "a b", "s.#{n}"][n % 5], isbn: " #{n} ", secret: "s#{n}", kind: n % 2, price: n * 1.25,
    author: authors[n % 3], address: Address.new("Road", "Town #{n}"), colour: "red", labels: ["l#{n}"], weight: n,
    due_on: (Date.new(2025, 1, 1) + n if n.odd?), tags: tags.first(n % 4), blurb: ("<b>#{n}</b>" unless n == 2),
    chapters_attributes: Array.new(n % 4) { { name: title, position: 3 - _1 } }
  )
  book.chapters.each { _1.paragraphs.create!(text: "p#{n}") }
  book.pictures.create!(name: "p#{n}") if n.even?
  book.create_entry!(entryable: n.odd? ? book.create_cover!(colour: "blue") : tags.first)
  (n % 3).times { Copy.connection.execute("INSERT INTO copies VALUES (#{book.id}, #{_1})") }
  %w[scan pages].first(n % 3).each do |name|
    blob = ActiveStorage::Blob.create!(filename: "#{name} #{n}.png", byte_size: 1, checksum: "c", content_type: "a/b")
    ActiveStorage::Attachment.insert_all([{ name:, record_type: "Book", record_id: book.id, blob_id: blob.id }])
  end
end

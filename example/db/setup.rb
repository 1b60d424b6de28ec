# frozen_string_literal: true

ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table :posts do |table|
    table.string :slug, :title, :body
    table.timestamps
  end
  create_table :comments do |table|
    table.references :post
    table.string :body
  end
  create_table(:tags) { |table| table.string :name }
  create_join_table :posts, :tags
  create_table :orders do |table|
    table.string :state
    table.decimal :total, precision: 8, scale: 2
    table.timestamps
  end
  create_table :lines do |table|
    table.references :order
    table.string :name
  end
end

{
  "hello-world" => ["Hello, world", "The first post."],
  "2nd-post" => ["Text stays text", "</script><script>document.title = 'broken'</script>"],
  "cafe" => ["Café notes", "Ünïcödé works too."]
}.each do |slug, (title, body)|
  Post.create!(slug:, title:, body:).comments.create!(body: "A comment on #{slug}")
end

tags = %w[news rails].map { |name| Tag.create!(name:) }
Post.order(:id).each_with_index { |post, index| post.tags = tags.first(index + 1) }

(1..25).each do |number|
  order = Order.create!(state: number.even? ? "sent" : "open", total: number * 2.5)
  order.lines.create!([{ name: "Part #{number}" }, { name: "Postage" }])
end

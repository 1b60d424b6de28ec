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
end

{
  "hello-world" => ["Hello, world", "The first post."],
  "2nd-post" => ["Text stays text", "</script><script>document.title = 'broken'</script>"],
  "cafe" => ["Café notes", "Ünïcödé works too."]
}.each do |slug, (title, body)|
  Post.create!(slug:, title:, body:).comments.create!(body: "A comment on #{slug}")
end

# frozen_string_literal: true

ActiveRecord::Schema.verbose = false
{
  authors: "name type manager_id:integer books_count:integer",
  books: "title slug isbn secret token kind:integer author_id:integer lock_version:integer price:decimal:precision " \
         "street city settings:text labels:text extras:json due_on:date",
  covers: "colour book_id:integer",
  chapters: "name book_id:integer position:integer",
  paragraphs: "text chapter_id:integer",
  tags: "name",
  books_tags: "book_id:integer tag_id:integer",
  pictures: "name imageable_type imageable_id:integer",
  entries: "entryable_type entryable_id:integer book_id:integer",
  active_storage_blobs: "key filename content_type metadata:text service_name byte_size:integer checksum",
  active_storage_attachments: "name record_type record_id:integer blob_id:integer",
  active_storage_variant_records: "variation_digest blob_id:integer",
  action_text_rich_texts: "name body:text record_type record_id:integer"
}.each do |name, columns|
  ActiveRecord::Base.connection.create_table(name) do |table|
    columns.split.each do |column|
      column, type, is_limited = column.split(":")
      table.column(column, type || :string, **(is_limited ? { precision: 8, scale: 2 } : {}))
    end
    table.timestamps precision: 6, null: true
  end
end

ActiveRecord::Base.connection.create_table(:copies, primary_key: %i[book_id number]) do |table|
  table.integer :book_id, :number
end

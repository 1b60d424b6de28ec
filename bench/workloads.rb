# frozen_string_literal: true

# The data of each workload. +scale+ multiplies its rows.
module Workloads
  # The speed to reach with no JIT, as a multiple of props_template's.
  TARGETS = { dsl: 12, records: 2.3, extract: 4, text: 6, times: 6, partials: 6, warm: 3.5, cold: 8, defer: 10 }.freeze

  # Each everyday page with its rows, and the speed to reach on Rails 8.1 with YJIT, PostgreSQL and Redis.
  # props_template can already read a cached collection at once, so cached pages have no target against it.
  EVERYDAY = {
    scaffold5: [5, 1.15], scaffold25: [25, 1.8], scaffold500: [500, 5], api5: [5, 1.15], api25: [25, 1.8],
    api500: [500, 3], dolls25: [25, 3], dolls500: [500, 8], single: [1, 1], forms25: [25, nil], forms500: [500, 3],
    unloaded25: [25, 3.5], unloaded500: [500, 6], counts25: [25, 4.5], counts500: [500, 10], preloaded25: [25, 3.8],
    preloaded500: [500, 7], declared1: [1, 1], declared25: [25, 1.55], narrowed25: [25, 1.8], narrowed500: [500, 2.3]
  }.freeze

  # The whole requests of bare columns, with the speed to reach on SQLite with no JIT, as a multiple of each peer's.
  PAGES = {
    keys: { "props_template" => 6, "Panko" => 1.5, "Jbuilder" => 5 },
    extract_page: { "props_template" => 6, "Panko" => 1.5, "Jbuilder" => 5 },
    nested: { "props_template" => 5, "Panko" => 1.2, "Jbuilder" => 4 },
    one_each: { "props_template" => 5, "Panko" => 1.0, "Jbuilder" => 4 },
    cached: { "props_template" => 2.5, "Jbuilder" => 4 },
    mixed: {}
  }.freeze

  Person = Struct.new(:id, :name, :email, :active, :address)
  Address = Struct.new(:city, :postcode)
  Note = Struct.new(:body)
  Reading = Struct.new(:at, :value)

  PARAGRAPH = "The quick brown fox jumps over the lazy dog while the rest of the farm sleeps through a long " \
              "afternoon. Nobody at the café minds, though a sign reads \"no animals\" above the door.\n"

  class << self
    def all = [*EVERYDAY.keys, *PAGES.keys, *TARGETS.keys, :small]

    def page?(workload) = PAGES.key?(workload)

    def everyday?(workload) = EVERYDAY.key?(workload)

    # Whether its rows are enough to show how time and memory grow.
    def large?(workload) = everyday?(workload) ? EVERYDAY[workload].first >= 500 : workload != :small

    def targets(workload)
      return everyday_targets(workload) if everyday?(workload)

      PAGES.fetch(workload) do
        { "props_template" => TARGETS.fetch(workload, 1), "Panko" => (1.2 if workload == :records) }.compact
      end
    end

    def everyday_targets(workload)
      peers = workload.start_with?("dolls", "preloaded") ? %w[Jbuilder] : %w[Jbuilder props_template]
      peers.to_h { |peer| [peer, EVERYDAY[workload].last] }.compact
    end

    def rows(workload, scale)
      case workload
      when *EVERYDAY.keys then [Order, Line].each { |model| model.fill(EVERYDAY[workload].first * scale) }
      when *PAGES.keys then Order.fill(500 * scale)
      when :records, :extract then posts(100 * scale)
      when :text then Array.new(200 * scale) { |n| Note.new("#{n} <b>#{PARAGRAPH * 9}") }
      when :times then readings(1000 * scale)
      else people(1000 * scale)
      end
    end

    def people(count)
      Array.new(count) do |n|
        Person.new(n, "Person #{n}", "person#{n}@example.com", n.even?, Address.new("Lisbon", "1#{n}"))
      end
    end

    def readings(count)
      Array.new(count) { |n| Reading.new(Time.utc(2024, 1, 1).in_time_zone("Berlin") + (n * 3601), n / 7.0) }
    end

    def posts(count)
      [Comment, Post].each(&:delete_all)
      Post.insert_all((1..count).map { |id| { id:, title: "Post #{id}", body: "The body of post #{id}." } })
      (1..count).each do |post_id|
        comments = (1..20).map { |n| { id: (post_id * 20) + n, post_id:, author: "Ann", body: "Comment #{n}" } }
        Comment.insert_all(comments)
      end
      Post.includes(:comments).to_a
    end
  end
end

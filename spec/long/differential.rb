# frozen_string_literal: true

# Renders generated templates with this gem and with the Ruby gem, each in its own process, and compares.
# They take turns on one file store, so each also meets the other's entries.
require "json"
require "rbconfig"
require "tmpdir"

# Prints the answers for each seed that it reads.
def serve(store)
  require_relative "../support/application"
  require_relative "../support/rendering"
  require_relative "../support/template_generator"
  singleton_class.include(Rendering)

  $stdout.sync = true
  Rails.cache = ActiveSupport::Cache.lookup_store(:file_store, store)
  $stdin.each_line { |seed| puts JSON.generate(answers(Integer(seed))) }
end

# The page with no cache, cold and warm, and the digs to its top-level deferred nodes.
def answers(seed)
  generated = TemplateGenerator.new(seed, common: true)
  # Two seeds may make the same partial and key for different data, so each has its own fragment_cache_key.
  assigns = generated.assigns.merge(tenant: seed)
  deploy(generated.files)
  uncached = ->(url) { without_caching { visit(url, **assigns) } }
  page = uncached.call("/page?q=1")
  digs = JSON.parse(page)["defers"].pluck("url").grep(/props_at=data\.\w+\z/)
  { page:, cached: Array.new(2) { visit("/page?q=1", **assigns) }, digs: digs.map { attempt(_1, &uncached) } }
end

def attempt(url)
  JSON.parse(yield(url))["data"]
rescue ActionView::Template::Error
  nil
end

if ARGV.first == "--serve"
  serve(ARGV.last)
  exit
end

checkout, seeds = ARGV
Dir.mktmpdir do |store|
  ours, theirs = [File.expand_path("../..", __dir__), checkout].map do |project|
    IO.popen([RbConfig.ruby, "-I#{project}/lib", File.expand_path(__FILE__), "--serve", store], "r+", chdir: store)
  end
  tally = Hash.new(0)
  1.upto(Integer(seeds)) do |seed|
    mine, other = [ours, theirs].rotate(seed).map { _1.puts(seed) || JSON.parse(_1.gets) }.rotate(seed)
    digs = mine["digs"].zip(other["digs"]).select(&:last)
    abort "Seed #{seed}: the pages differ.\n#{mine["page"]}\n#{other["page"]}" unless mine["page"] == other["page"]
    abort "Seed #{seed}: the cached page differs from the uncached." unless mine["cached"].all?(mine["page"])
    abort "Seed #{seed}: the digs differ." unless digs.all? { |left, right| left == right }
    tally["pages identical"] += 1
    tally["digs equal"] += digs.size
    tally["digs that the Ruby gem cannot do"] += mine["digs"].size - digs.size
    tally["pages that the Ruby gem's cache changes"] += 1 unless other["cached"].all?(other["page"])
  end
  tally.each { |what, count| puts "#{count} #{what}" }
end

# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "../support/jbuilder_generator"
require_relative "../support/template_generator"

RSpec.describe "the law that a choice of fields is the parsed page, pruned" do
  # Views in which each object has a plain key. Whether Jbuilder keeps it then never depends on a block that is skipped.
  filled_jbuilder_views = Class.new(JbuilderGenerator) do
    def body(depth) = super.then do
                        _1.match?(/\Ajson\.(array!|child!|merge! \[|partial!.*collection)/) ? _1 : "json.z 0\n#{_1}"
                      end
  end

  # +only+ and +except+ are lists of split paths, and +only+ may be nil.
  def pruned(node, only, except)
    return node.map { pruned(_1, only, except) } if node.is_a?(Array)
    return node unless node.is_a?(Hash)

    node.each_with_object({}) do |(key, value), kept|
      inner_only, inner_except = [only, except].map { under(key, _1) }
      inner_only = nil if inner_only&.include?([])
      kept[key] = pruned(value, inner_only, inner_except) if matched?(value, inner_only) && !inner_except.include?([])
    end
  end

  def under(key, paths) = paths&.select { _1.first == key }&.map { _1.drop(1) }

  def matched?(value, only) = only.nil? || (only.any? && (value in Hash | Array | nil))

  def expected(page, choice) = pruned(page, choice[:only]&.map { _1.split(".") }, choice[:except].map { _1.split(".") })

  def paths_in(node)
    case node
    when Hash then node.flat_map { |key, value| [key, *paths_in(value).map { "#{key}.#{_1}" }] }
    when Array then node.flat_map { paths_in(_1) }.uniq
    else []
    end
  end

  def some_choice(page)
    paths = paths_in(page).grep_v(/:/) # A time as a key has a dot.
    paths += paths.sample(2, random:).map { "#{_1}.nothing" }
    only = (paths.sample(random.rand(1..6), random:) if random.rand < 0.7)
    { only:, except: paths.sample(random.rand(only ? 0..2 : 1..4), random:) }
  end

  # Of the deferred nodes or fragments of a whole page, those whose keys are all in the +chosen+ one.
  def still_written(reports, chosen)
    written = ["", *paths_in(chosen)]
    reports.select { written.include?(_1["path"].split(".").drop(1).grep_v(/\A\d+\z|=/).join(".")) }
  end

  def forget_some_entries = stored_keys.each { Rails.cache.delete(_1) if random.rand < 0.4 }

  needs_real_cases 0.5

  (1..Integer(ENV.fetch("SEEDS", 20))).each do |seed|
    context "with seed #{seed}" do
      let(:random) { Random.new(seed) }

      it "holds for a props view, with a cold, warm or partly warm cache, streamed or not" do
        generated = TemplateGenerator.new(seed)
        deploy(generated.files)
        fetch = ->(**options) { JSON.parse(visit(**generated.assigns) { render(**options) }) }
        whole = without_caching { fetch.call }
        3.times do
          choice = some_choice(whole["data"])
          data = expected(whole["data"], choice)
          page = { "data" => data, **whole.slice("defers", "fragments").transform_values { still_written(_1, data) } }
          check = lambda {
            expect(fetch.call(**choice, stream: random.rand < 0.5).to_json).to eq(page.to_json), choice.inspect
          }
          check.call
          expect(fetch.call).to eq(whole)
          check.call
          forget_some_entries
          check.call
          count_case(data.any? && data != whole["data"])
        end
      end

      it "holds for a Jbuilder view, with a cold, warm or partly warm cache" do
        fetch = ->(**options) { JSON.parse(visit(items: JbuilderGenerator::ITEMS) { render(**options) }) }
        whole = (seed * 100..).each do |attempt| # Many generated views end in one of Jbuilder's errors.
          deploy(filled_jbuilder_views.new(attempt).files)
          page = outcome { fetch.call }
          break page if page.is_a?(Hash) && page.size > 1
        end
        Rails.cache.clear
        3.times do
          choice = some_choice(whole)
          2.times { expect(fetch.call(**choice).to_json).to eq(expected(whole, choice).to_json), choice.inspect }
          expect(fetch.call).to eq(whole)
          forget_some_entries
          count_case(expected(whole, choice) != whole)
        end
      end
    end
  end
end

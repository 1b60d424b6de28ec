# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "../support/hiding_generator"
require_relative "../support/jbuilder_generator"
require_relative "../support/pruning"
require_relative "../support/template_generator"

RSpec.describe "the law that a choice of fields is the parsed page, pruned" do
  include Pruning

  # Views in which each object has a plain key. Whether Jbuilder keeps it then never depends on a block that is skipped.
  filled_jbuilder_views = Class.new(JbuilderGenerator) do
    def body(depth) = super.then do
                        _1.match?(/\Ajson\.(array!|child!|merge! \[|partial!.*collection)/) ? _1 : "json.z 0\n#{_1}"
                      end
  end

  def some_choice(page)
    paths = paths_in(page).grep_v(/:/) # A time as a key has a dot.
    paths += paths.sample(2, random:).map { "#{_1}.nothing" }
    only = (paths.sample(random.rand(1..6), random:) if random.rand < 0.7)
    { only:, except: with_one_spelling(paths).sample(random.rand(only ? 0..2 : 1..4), random:) }
  end

  # `except:` takes out each spelling of a key. Only the HidingGenerator knows which keys are the same.
  def with_one_spelling(paths)
    keys = paths.flat_map { _1.split(".") }.uniq
    twins = keys.group_by { _1.downcase.delete("_-") }.values.reject(&:one?).flatten
    paths.reject { _1.split(".").intersect?(twins) }
  end

  # Of the deferred nodes or fragments of a whole page, those whose keys are all in the +chosen+ one.
  def still_written(reports, whole, chosen)
    written = ["", *paths_in(chosen)]
    kept = reports.select { written.include?(_1["path"].split(".").drop(1).grep_v(/\A\d+\z|=/).join(".")) }
    kept.map { |report| moved(report, without_hidden_ids(report["path"], whole, chosen)) }
  end

  # The same for the values that `traveled_path!` gave.
  def with_paths_as_chosen(chosen, whole)
    chosen.deep_transform_values { (_1 in /\Adata\./) ? without_hidden_ids(_1, whole, chosen) : _1 }
  end

  def moved(report, path)
    url = report.slice("url").transform_values { _1.sub(/(?<=props_at=).*/, CGI.escape(path)) }
    report.merge("path" => path, **url)
  end

  # An element whose id is not chosen is named by its index.
  def without_hidden_ids(path, *pages)
    whole, chosen = pages.map { { "data" => _1 } }
    path.split(".").map do |step|
      key, id = step.split("=")
      index = id ? whole.index { _1[key].to_s == id } : step.to_i if whole.is_a?(Array)
      whole, chosen = [whole, chosen].map { _1[index || step] }
      id && !chosen.key?(key) ? index : step
    end.join(".")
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
          data = with_paths_as_chosen(expected(whole["data"], choice), whole["data"])
          reports = whole.slice("defers", "fragments").transform_values { still_written(_1, whole["data"], data) }
          page = { "data" => data, **reports }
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

      %w[props jbuilder].each do |dialect|
        it "holds for a #{dialect} view with key formats and effects, for wildcards and either spelling" do
          generated = HidingGenerator.new(random, dialect)
          deploy(generated.files)
          whole = without_caching { JSON.parse(visit { render partial: "card" }) }
          6.times do
            choice = generated.choice(paths_in(whole))
            page = expected(whole, choice) { |step, key| step == HidingGenerator.as_written(key) }
            render_card = [proc { render partial: "card", **choice }, proc { render :wrapper, locals: { choice: } }]
            expect(render_card.map { JSON.parse(visit(&_1)).to_json }).to all(eq(page.to_json)), choice.inspect
            random.rand < 0.5 ? visit { render partial: "card" } : forget_some_entries
            count_case(page.any? && page != whole)
          end
        end
      end
    end
  end
end

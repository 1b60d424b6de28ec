# frozen_string_literal: true

require_relative "../support/template_generator"

RSpec.describe "the laws, over generated templates" do
  # The node at +path+ as Superglue's client finds it: by key, by index, or by comparing an attribute's text.
  def resolve(document, path)
    path.split(".").inject(document) do |node, step|
      next node&.[](step) unless node.is_a?(Array)

      name, value = step.split("=")
      value ? node.find { _1[name].to_s == value } : node[Integer(step)]
    end
  end

  def traveled_paths(node)
    case node
    when Hash then node.flat_map { |key, value| key.match?(/\Aat[-_]?\d/) ? [value] : traveled_paths(value) }
    when Array then node.flat_map { traveled_paths(_1) }
    else []
    end
  end

  needs_real_cases 0.6

  def fetch(query, assigns) = JSON.parse(visit("/page?#{query.to_query}", **assigns))

  def reported_paths(document)
    (document.values_at("defers", "fragments").flatten.pluck("path") + traveled_paths(document["data"])).uniq
  end

  (1..Integer(ENV.fetch("SEEDS", 60))).each do |seed|
    context "with seed #{seed}" do
      let(:generated) { TemplateGenerator.new(seed) }
      let(:random) { Random.new(seed) }

      before { deploy(generated.files) }

      around do |example|
        fragment_format = example.metadata[:paths_from_root] || seed.odd? ? :superglue_v1 : :superglue_v2
        with_config(fragment_format:, key_format: (:camelize_lower if (seed % 3).zero?), &example)
      end

      it "renders the same from a cold, warm or partly warm cache as with none" do
        paths = reported_paths(without_caching { fetch({ whole: 1 }, generated.assigns) })
        8.times do |round|
          assigns = generated.assigns(generated.rows.shuffle(random:))
          query = { round:, whole: (1 if random.rand < 0.3), props_at: (paths.sample(random:) if random.rand < 0.3) }
          url = "/page?#{query.compact.to_query}"
          expect([visit(url, **assigns), visit(url, **assigns)]).to all(eq(without_caching { visit(url, **assigns) }))
          count_case(stored_keys.any?) if round == 7
          stored_keys.each { Rails.cache.delete(_1) if random.rand < 0.3 }
        end
      end

      it "digs from each reported path to what a full render has there", :paths_from_root do
        whole, page = [{ whole: 1 }, {}].map { fetch(_1, generated.assigns) }
        count_case(reported_paths(page).any?)
        (reported_paths(page) | reported_paths(whole)).sample(25, random:).each do |path|
          expect(fetch({ whole: 1, props_at: path }, generated.assigns)["data"]).to eq(resolve(whole, path)), path
        end
        expect(page["defers"].map { resolve(page, _1["path"]) }).to all(be_a(Hash))
        expect(whole["fragments"].map { resolve(whole, _1["path"]) }).to all(be_a(Hash))
      end
    end
  end
end

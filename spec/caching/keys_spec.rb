# frozen_string_literal: true

RSpec.describe "what counts in a cache key" do
  def runs(source, *inputs)
    deploy("pages/show" => source)
    inputs.each_with_index.map { |input, run| visit(run:, input:).scan(/"run":(\d)/).join }
  end

  report = Struct.new(:cache_key, :cache_version)
  {
    "a last Hash of parameters" => "['k', {sort: @input}.with_indifferent_access]",
    "a String key that spells a store option" => "['k', {'expires_in' => @input}]",
    "the rest of a Hash of store options" => "['k', {role: @input, expires_in: 60}]",
    "a lambda among the parts" => "['k', -> { @input }]",
    "the version of any object" => "@report.new('r', @input)",
    "a version inside other parts" => "[{of: [@report.new('r', @input)]}, 1]"
  }.each do |name, key|
    it name do
      deploy("pages/show" => "json.a(cache: #{key}) { json.run @run }")
      expect([1, 2, 1].each_with_index.map do |input, run|
               visit_json(run:, input:, report:).dig(:a, :run)
             end).to eq([0, 1, 0])
    end
  end

  it "still gives the store the options in a Hash that is partly key" do
    seen = events("cache_write.active_support") { page("json.a(cache: ['k', {role: 1, expires_in: 60}]) {}") }
    expect(seen.dig(0, 1)).to include(expires_in: 60, key: end_with("/k/role/1"))
  end

  it "renders afresh and stores under force:, for a node and a collection" do
    source = <<~PROPS
      json.a(with.cache("k", force: @input)) { json.run @run }
      json.b { json.array!([1], with.cache("c", force: @input)) { json.run @run } }
    PROPS
    expect(runs(source, false, true, false)).to eq(%w[00 11 11])
  end

  it "tells apart the partials of per-request view paths" do
    themes = %w[light dark].map do |name|
      deploy("pages/_look" => "json.theme '#{name}'") && PagesController.view_paths.first.path
    end
    deploy("pages/show" => "json.a(cache: 'k') { json.partial! 'look' }")
    expect(themes.map { |theme| visit_json { prepend_view_path theme }.dig(:a, :theme) }).to eq(%w[light dark])
  end

  it "changes the ETag with a partial in a parent controller's folder" do
    etags = [1, 2].map do |version|
      deploy("pages/show" => "json.a with.partial('shared')", "application/_shared" => "json.v #{version}")
      respond { fresh_when(etag: "same") }.tap { read(_1) }[1]["ETag"]
    end
    expect(etags.compact.uniq.size).to eq(2)
  end

  it "caches in an API controller whose views have a helper that it lacks" do
    deploy("pages/show" => "json.a(cache: 'k') { json.run @run }")
    own = controller(ActionController::API) { helper_method :view_cache_dependencies, :combined_fragment_cache_key }
    expect([1, 2].map { |run| visit("/own", own:, run:) }).to all(eq('{"a":{"run":1}}'))
  end

  describe "for set_content!" do
    [
      "json.a 1; CACHED { json.b 2; json.x(defer: :auto) {} }; json.c 3; json.d json.deferred!",
      "CACHED { json.b 2 }; json.c 3", "json.a 1; CACHED {}; json.c 3", "CACHED {}; json.array! [1]",
      "CACHED { json.array! [1, 2] }; json.child! { json.at json.traveled_path! }", "json.a { CACHED { json.null! } }",
      "json.array!([{id: 1}], key: :id) { CACHED { json.id 1 }; json.b 2 }",
      "json.array!([{id: 1}], key: :id) { CACHED { json.b 1 } }",
      "json.array! [1]; CACHED { json.child! { json.b 2 } }",
      "CACHED { json.ignore_nil!; json.key_format! :upcase }; json.a nil"
    ].each do |source|
      it "gives the same cold, warm and uncached in #{source}" do
        expected = without_caching { page(source.sub("CACHED", "json.set_content!(cache: 'k')")) }
        expect([visit, visit]).to all(eq(expected))
      end
    end

    it "hits beside other keys" do
      expect(runs("json.a 1; json.set_content!(cache: 'k') { json.run @run }; json.c 3", nil, nil)).to eq(%w[0 0])
    end
  end
end

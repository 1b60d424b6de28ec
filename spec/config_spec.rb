# frozen_string_literal: true

RSpec.describe "settings" do
  let(:files) do
    { "_card" => "json.first_name 'Ada'", "layouts/pages" => <<~PROPS }
      json.data(dig: params[:props_at]) { yield }
      json.fragments json.fragments!
      json.paths json.deferred!.pluck(:path) << json.found_path!
    PROPS
  end
  let(:source) { <<~PROPS }
    json.top_rows do
      json.array!([{row_id: 7}], key: :row_id) { json.my_card with.partial("card").fragment(@name).defer(:manual) }
    end
  PROPS

  it "are config.props_template" do
    expect(Rails.configuration.props_template).to be(Props.config)
  end

  it "refuse an unknown value, name the valid ones and keep the old", :wrong_types do
    expect { Props.config.key_format = :shout }.to raise_error(ArgumentError, /:camelize_lower.*callable, not :shout/)
    expect { Props.config.fragment_format = "v1" }.to raise_error(ArgumentError, /:superglue_v1 or :superglue_v2/)
    expect(Props.config).to have_attributes(key_format: nil, fragment_format: :superglue_v2)
  end

  {
    superglue_v2: { id: "me", path: "data.my_card" },
    superglue_v1: { type: "me", partial: "card", path: "data.top_rows.row_id=7.my_card" }
  }.each do |fragment_format, fragment|
    it "give fragments for #{fragment_format}" do
      answer = with_config(fragment_format:) do
        page_json(source, files, name: "me", url: "/page?props_at=data.top_rows.0")
      end
      expect(answer[:fragments]).to eq([fragment])
    end
  end

  { camelize_lower: "aBc", underscore: "a_b_c", dasherize: "a-bC", :upcase.to_proc => "A_BC" }.each do |key_format, key|
    it "spell keys by #{key_format}, but not those inside a value" do
      expect(with_config(key_format:) { encode { |json| json.a_bC({ d_e: 1 }) } }).to eq(%({"#{key}":{"d_e":1}}))
    end
  end

  it "call a key format once for each key" do
    calls = []
    with_config(key_format: ->(key) { calls.push(key).last }) do
      2.times { encode { |json| json.array!(1..3) { json.a 1 } } }
    end
    expect(calls).to eq(["a"])
  end

  it "report paths in the JSON's spelling, and dig by either" do
    with_config(key_format: :camelize_lower) do
      expect(page_json(source, files)[:paths]).to eq(["data.topRows.rowId=7.myCard", ""])
      answers = %w[topRows.rowId=7.myCard top_rows.row_id=7.my_card].map { visit_json("/page?props_at=data.#{_1}") }
      expect(answers).to all(include(data: { firstName: "Ada" }, paths: ["data.topRows.rowId=7.myCard"]))
    end
  end

  it "never share cache entries" do
    deploy("pages/show" => "json.a(cache: 'k') { json.b_c 1 }")
    suffix = ->(text) { ->(key) { key + text } }
    formats = [nil, :camelize_lower, :dasherize, suffix.call("1"), suffix.call("2")]
    expect(formats.map { |key_format| with_config(key_format:) { visit_json.values.first.keys } }.flatten)
      .to eq(%i[b_c bC b-c b_c1 b_c2])
  end

  describe "overrides on BaseWithExtensions" do
    %i[format_key key_format].each do |hook|
      it "include #{hook}, which may answer differently each time" do
        answers = in_fork do
          Props::BaseWithExtensions.define_method(hook) { |key| Thread.current[:loud] ? key.upcase : key }
          deploy("pages/show" => "json.a(cache: 'k') { json.extract!({b: 1}, :b) }")
          [false, true].map { |loud| (Thread.current[:loud] = loud).then { visit } }
        end
        expect(answers).to eq(['{"a":{"b":1}}', '{"A":{"B":1}}'])
      end
    end

    it "include result!" do
      answer = in_fork { Props::BaseWithExtensions.define_method(:result!) { "#{super().strip}!" } && page("json.a 1") }
      expect(answer).to eq('{"a":1}!')
    end
  end

  it "keeps fast_records as another name for shortcuts" do
    with_config(fast_records: false) { expect(Props.config.shortcuts).to be(false) }
    expect(Props.config.fast_records).to be(true)
  end
end

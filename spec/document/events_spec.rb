# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "what monitoring gems see of partials" do
  collection = "json.array! @rows, partial: 'pages/n', as: :n"

  # The payload of each event of that name, as it was when the event started.
  def payloads_at_start(name, &)
    seen = []
    listener = Object.new
    listener.define_singleton_method(:start) { |_name, _id, payload| seen << payload.dup }
    listener.define_singleton_method(:finish) { |*| nil }
    ActiveSupport::Notifications.subscribed(listener, name, &)
    seen
  end

  [collection, "#{collection}, cached: true"].each do |source|
    it "is the name and the count as the event starts, for #{source}" do
      in_both_dialects({ show: source, _n: "json.n n" }, rows: [1, 2, 3]) do |get|
        payloads = payloads_at_start("render_collection.action_view") { 2.times { get.call } }
        expect(payloads).to match([{ identifier: include("pages/_n.json"), layout: nil, count: 3 }] * 2)
      end
    end
  end

  it "is the count at the end, for a collection that is walked once" do
    sent = events(/render_collection/) { page(collection, { "_n" => "json.n n" }, rows: [1, 2].each) }
    expect(sent.map(&:last)).to match([include(count: 2)])
  end

  it "needs no partial for an empty collection" do
    body = nil
    events(/render_collection/) { body = page(collection, rows: []) }
    expect(body).to eq("[]")
  end

  [collection, "#{collection}, cached: true", "json.array!(@rows) { |n| json.partial! 'pages/n', n: n }"].each do |show|
    it "is one stack for every row of #{show}" do
      stacks = []
      in_both_dialects({ show:, _n: "@stacks << caller" }, rows: [1, 2, 3], stacks:) do |get|
        stacks.clear
        get.call
        expect(stacks.tally.values).to eq([3])
      end
    end
  end

  it "is no event of a partial or a fragment while only Rails' own log listens" do
    deploy("pages/show" => "json.a(cache: 'k') { json.partial! 'pages/n', n: 1 }", "pages/_n" => "json.n n")
    sent = []
    allow(ActiveSupport::Notifications).to receive(:instrument).and_wrap_original do |send, name, *payload, &block|
      send.call(sent.push(name).last, *payload, &block)
    end
    warnings { visit }
    expect(sent.grep(/partial|fragment|render_template/).tally.keys)
      .to eq(%w[render_template.action_view !render_template.action_view])
  end

  it "is each render, for a gem that wraps Template#render" do
    counts = in_fork do
      names = []
      ActionView::Template.prepend(Module.new do
        define_method(:render) do |*given, **options, &block|
          names << virtual_path
          super(*given, **options, &block)
        end
      end)
      in_both_dialects({ show: collection, _n: "json.n n" }, rows: [1, 2, 3], &:call)
      names.tally
    end
    expect(counts).to eq("pages/show" => 2, "pages/_n" => 6)
  end
end

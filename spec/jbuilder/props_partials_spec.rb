# frozen_string_literal: true

require_relative "../support/beside_jbuilder"

RSpec.describe "a props partial in a view that runs on the jbuilder gem" do
  include BesideJbuilder

  let(:views) do
    { "_part.json.props" => "json.due_at n; json.later(defer: :auto) { json.partial! 'pages/inner' }",
      "_inner.json.jbuilder" => "json.x 1", "_list.json.props" => "json.array! [1, nil]",
      "show.json.jbuilder" => <<~RUBY }
        json.key_format! camelize: :lower
        json.own_key 0
        json.partial! "pages/part", n: 1
        json.one 2, partial: "pages/part", as: :n
        json.many [3, 4], partial: "pages/part", as: :n
        json.list { json.partial! "pages/list" }
        json.kept { json.cache!("kept") { json.partial! partial: "pages/part", locals: { n: 5 } } }
      RUBY
  end

  let(:answer) do
    part = ->(n) { { due_at: n, later: { x: 1 } } }
    { ownKey: 0, **part[1], one: part[2], many: [part[3], part[4]], list: [1, nil], kept: part[5] }.to_json
  end

  it "gives what it gives on our builder, under compare and when the view needs the gem" do
    lines = beside_jbuilder(views, <<~RUBY)
      ActiveSupport::Notifications.subscribe(/compare\\./) { |*, payload| say payload[:reason] || payload[:identical] }
      show "show"
      Props.config.compare = true
      show "show"
      Jbuilder.prepend(Module.new { def target! = super })
      show "show"
    RUBY
    expect(lines.grep_v(/\Aprops_template_rs/)).to eq([answer, "true", answer, "it runs on the jbuilder gem", answer])
  end
end

# frozen_string_literal: true

require_relative "../support/beside_jbuilder"

RSpec.describe "a builder of the jbuilder gem as a value" do
  include BesideJbuilder

  it "shows what is done to its content later" do
    views = { "show.json.jbuilder" => "json.a @builder; @redact.call" }
    expect(beside_jbuilder(views, <<~RUBY)).to eq(['{"a":{"meta":{"open":1}}}'])
      meta = { open: 1, secret: 2 }
      show "show", builder: Jbuilder.new { |json| json.meta meta }, redact: -> { meta.delete(:secret) }
    RUBY
  end
end

# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "support/library"

RSpec.describe Props::Error do
  def error_of
    yield
    nil
  rescue ActionView::Template::Error => e
    e.cause
  rescue described_class => e
    e
  end

  def jbuilder(source) = deploy("pages/show.json.jbuilder" => source).then { visit }

  {
    "a refusal of the engine" => [Props::InvalidScopeForChildError, proc { encode { |json| json.child! { nil } } }],
    "a wrong argument" => [ArgumentError, proc { encode { _1.array!(1) { nil } } }],
    "a wrong argument that Rust finds" => [ArgumentError, proc { Props.raw("{") }],
    "a missing argument that Rust finds" => [ArgumentError, proc { encode(&:set!) }],
    "a wrong setting" => [ArgumentError, proc { Props.config.fragment_format = :other }],
    "invalid text" => [EncodingError, proc { encode { _1.a "\xFF" } }],
    "an option that Jbuilder refuses" =>
      [NotImplementedError, proc { jbuilder("json.array! [1], partial: 'a', as: :a, layout: 'b'") }]
  }.each do |name, (type, call)|
    it "is caught for #{name}, whose class is #{type}" do
      expect(error_of { instance_exec(&call) }).to be_instance_of(type).and be_a(described_class)
    end
  end

  it "is caught for an error of the jbuilder gem's classes, which stay as they are" do
    error = error_of { jbuilder("json.array! [1]; json.merge!({ a: 1 })") }
    expect(error).to be_a(described_class).and have_attributes(class: have_attributes(name: /Jbuilder::MergeError/))
  end

  it "is not caught for an error of the application's" do
    error = error_of { page("json.a { raise ArgumentError }") }
    expect([error.class, error.is_a?(described_class)]).to eq([ArgumentError, false])
  end

  it "is in each class of error that the gem defines" do
    script = <<~RUBY
      %w[logger rails action_controller action_view action_view/base].each { require _1 }
      Dir.glob("props_template/**/*.rb", base: #{Library::ROOT.inspect}).each { require _1 }
      types = ObjectSpace.each_object(Class).select { _1 < Exception && _1.name&.start_with?("Props::") }
      print types.partition { _1 < Props::Error }.then { |with, without| [with.size > 15, without] }
    RUBY
    expect(run_ruby(script)).to end_with("[true, []]")
  end

  # A missing `end` is raised as a SyntaxError only to be the cause of an UnclosedBlock.
  it "is raised wherever the source raises a class of Ruby's" do
    raised = Library.sources.flat_map do |source|
      source.text.scan(/^[^#\n]*\braise[ (]:*(\w+Error)\b/).flatten.product([source.path])
    end
    expect(raised.select { |name, _| Object.const_defined?(name) }).to eq([%w[SyntaxError analysis/unclosed_block]])
  end
end

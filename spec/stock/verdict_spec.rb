# frozen_string_literal: true

require "timeout"

RSpec.describe Props::Verdict do
  let(:type) { Class.new { def title = 1 } }
  let(:reached) { [] }

  def verdict(on: type, stamp: nil)
    described_class.on(on, :spec, stamp:) { reached.push(Props::Stock.find(on, :title)).size }
  end

  it "is reached once while nothing changes" do
    expect(Array.new(3) { verdict.answer }).to eq([1, 1, 1])
  end

  {
    "a new definition" => ->(type) { type.define_method(:title) { 2 } },
    "a removal" => ->(type) { type.remove_method(:title) },
    "private" => ->(type) { type.__send__(:private, :title) },
    "undef" => ->(type) { type.undef_method(:title) },
    "an alias" => ->(type) { type.alias_method(:title, :object_id) },
    "a prepended module" => ->(type) { type.prepend(Module.new { def title = 3 }) }
  }.each do |change, make|
    it "is reached again after #{change}" do
      expect([verdict.answer, make.call(type) && verdict.answer, verdict.answer]).to eq([1, 2, 2])
    end
  end

  it "is confirmed once for each document" do
    verdict
    stamp = Props::Stamp.new
    expect(Array.new(2) { ruby_calls(:ask) { verdict(stamp:) } }).to eq([1, 0])
  end

  it "falls with a verdict that it asked for" do
    outer = -> { described_class.on(type, :outer) { verdict.answer * 10 }.answer }
    expect([outer.call, type.remove_method(:title) && outer.call]).to eq([10, 20])
  end

  it "is not shared with a copy of its class" do
    expect([verdict.answer, verdict(on: type.dup).answer]).to eq([1, 2])
  end

  it "refuses when its checks raise, but only for that document" do
    errors = [NotImplementedError.new("not yet")]
    verdicts = Array.new(2) { described_class.on(type, :spec) { errors.empty? || raise(errors.pop) } }
    expect([verdicts.first.refusal.cause, verdicts.last.answer])
      .to eq(["checking it raised NotImplementedError: not yet", true])
  end

  it "logs such an error once for each place, with its message and its backtrace" do
    log = warnings { %w[first second].each { |text| described_class.on(type, :spec) { raise IOError, text } } }
    expect(log.scan(/IOError: \w+/)).to eq(["IOError: first"])
    expect(log).to match(/^ +\S*verdict_spec.rb:#{__LINE__ - 2}:.*^ +\S*verdict.rb:/m)
  end

  it "lets a time limit through, of any class" do
    [Timeout::Error, Class.new(StandardError)].each do |limit|
      expect { described_class.on(type, limit) { interrupt(limit) } }.to raise_error(limit)
    end
  end

  it "is one of a bounded number" do
    stub_const("Props::VerdictTable::MAX_VERDICTS", 10)
    sizes = Array.new(25) { |number| described_class.on(type, :spec, number) { true } && Props::VerdictTable.size }
    expect(sizes.max).to eq(10)
  end

  it "is about one of a bounded number of classes" do
    stub_const("Props::VerdictTable::MAX_SUBJECTS", 10)
    Props::VerdictTable.clear
    expect(Array.new(25) { verdict(on: Class.new) && Props::VerdictTable.size }.max).to eq(10)
  end

  it "is not kept for the singleton class of one object, which it would keep alive" do
    expect([type.new.singleton_class, type.singleton_class].map { |on| verdict(on:).equal?(verdict(on:)) })
      .to eq([false, true])
  end

  it "is reached again when a method is missing only for a moment" do
    verdict
    calls = 0
    type.define_singleton_method(:public_instance_method) { |name| (calls += 1) == 1 ? raise(NameError) : super(name) }
    expect(verdict.answer).to eq(2)
  end
end

# frozen_string_literal: true

RSpec.describe "a verdict's facts about methods" do
  let(:mixin) { Module.new }
  let(:base) { Class.new { def title = 1 }.include(mixin) }
  let(:type) { Class.new(base) }

  def found(on = type) = Props::Verdict.on(on, :spec) { Props::Stock.find(on, :title) || :none }.answer

  # Uses the verdict until it rests on Ruby's reports, and gives how many questions the last use asked.
  def settle(on = type) = Array.new(6) { ruby_calls(:ask) { found(on) } }.last

  it "are not asked again while no method changes" do
    expect(settle).to eq(0)
  end

  {
    "a definition" => -> { type.define_method(:title) { 2 } },
    "a definition in a superclass" => -> { base.define_method(:title) { 2 } },
    "an alias" => -> { type.alias_method(:title, :object_id) },
    "a removal" => -> { base.remove_method(:title) },
    "undef" => -> { type.undef_method(:title) },
    "include" => -> { type.include(@late) },
    "prepend" => -> { base.prepend(@late) }
  }.each do |change, make|
    it "see #{change}" do
      @late = Module.new { def title = 3 }
      settle
      expect { instance_exec(&make) }.to(change { found })
    end
  end

  it "see the singleton methods of a class come and go" do
    settle(type.singleton_class)
    expect { type.define_singleton_method(:title) { 1 } }.to(change { found(type.singleton_class) })
    settle(type.singleton_class)
    expect { type.singleton_class.remove_method(:title) }.to(change { found(type.singleton_class) })
  end

  it "are asked each time behind a method_added that does not call super" do
    settle
    base.define_singleton_method(:method_added) { |_| nil }
    expect(settle).to be_positive
    expect { type.define_method(:title) { 2 } }.to(change { found })
  end

  it "are asked each time for the singleton class of a plain object" do
    object = type.new
    expect(settle(object.singleton_class)).to be_positive
    expect { object.define_singleton_method(:title) { 2 } }.to(change { found(object.singleton_class) })
  end
end

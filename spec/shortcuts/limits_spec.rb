# frozen_string_literal: true

RSpec.describe "what all shortcuts remember" do
  it "has a bounded number of reasons" do
    shortcut = Props::Routes.new(Props::Document.new(nil), nil)
    (Props::Shortcut::CAPACITY + 1).times { |number| shortcut.note(:"a#{number}_path", "a cause", "A remedy.") }
    expect(shortcut.reasons.size).to eq(Props::Shortcut::CAPACITY)
  end

  it "has a bounded number of source files" do
    (Props::Libraries::CAPACITY + 1).times { |number| Props::Libraries.file?("reloaded_#{number}.rb") }
    expect(Props::Libraries.instance_variable_get(:@files).size).to be <= Props::Libraries::CAPACITY
  end
end

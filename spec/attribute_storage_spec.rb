# frozen_string_literal: true

RSpec.describe "the probe of Rails' attribute storage", :database do
  def known?
    in_fork do
      yield
      Props::AttributeStorage.instance_variable_set(:@known, nil)
      Props::AttributeStorage.known?
    end
  end

  # Runs the block in the receiver after each call of that method.
  def after_call(type, name, &change)
    hook = Module.new { define_method(name) { |*given, &block| super(*given, &block).tap { instance_exec(&change) } } }
    type.prepend(hook)
  end

  it("knows this Rails") { expect(known? { nil }).to be(true) }

  set = "ActiveModel::LazyAttributeSet"
  {
    "the row is copied" => [set, :initialize, proc { @values = @values.dup }],
    "cast values are not remembered" => [set, :fetch_value, proc { @casted_values.clear }],
    "every attribute is built at once" => [set, :initialize, proc { keys.each { |name| self[name] } }],
    "an attribute copies its raw value" =>
      ["ActiveModel::Attribute", :initialize, proc { @value_before_type_cast = @value_before_type_cast.dup }]
  }.each do |difference, (type, name, change)|
    it "knows no Rails where #{difference}" do
      expect(known? { after_call(type.constantize, name, &change) }).to be(false)
    end
  end

  it "knows no Rails that builds another class" do
    other = Class.new(ActiveModel::LazyAttributeSet)
    builder = Module.new { define_method(:build_from_database) { |row, more| other.new(row, types, more, {}) } }
    expect(known? { ActiveModel::AttributeSet::Builder.prepend(builder) }).to be(false)
  end

  it "knows no Rails whose rows have another form", if: Rails::VERSION::MAJOR >= 8 do
    expect(known? { after_call(ActiveRecord::Result::IndexedRow, :initialize) { @row = @row.reverse } }).to be(false)
  end
end

# frozen_string_literal: true

RSpec.describe "the check of Rails' attribute storage", :database do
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
    "reading one value casts another" => [set, :fetch_value, proc { @casted_values["raw"] = 1 }],
    "an attribute is built unasked" => [set, :initialize, proc { self["raw"] }],
    "an attribute copies its raw value" =>
      ["ActiveModel::Attribute", :initialize, proc { @value_before_type_cast = @value_before_type_cast.dup }]
  }.each do |difference, (type, name, change)|
    it "knows no Rails where #{difference}" do
      expect(known? { after_call(type.constantize, name, &change) }).to be(false)
    end
  end

  it "takes only id for the primary key's reader" do
    Book.define_attribute_methods
    expect(%i[id id_was to_key].map { Props::AttributeStorage.column_read_by(Book, _1) }).to eq(["id", nil, nil])
  end

  it "takes no alias for its column's reader" do
    aliased = Class.new(Book) { alias_attribute :code, :title }.tap(&:define_attribute_methods)
    expect(Props::AttributeStorage.column_read_by(aliased, :code)).to be_nil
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

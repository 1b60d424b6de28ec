# frozen_string_literal: true

RSpec.describe Props::Stock, :database do
  def model(&) = Class.new(Book).tap { _1.class_eval(&) }

  def stock?(type, name) = described_class.methods_of?(type, name)

  it "knows the methods that Rails ships" do
    expect(%i[to_param cache_version id].map { stock?(Book, _1) }).to all(be(true))
  end

  {
    "a macro" => -> { model { to_param :title } },
    "a macro on Rails' own class" => -> { Book.tap { ActiveRecord::Base.to_param(:id) } },
    "an alias of an attribute" => -> { model { alias_attribute :to_param, :title }.tap(&:new) },
    "an alias of another method of Rails" => -> { model { alias_method :to_param, :cache_key } },
    "an alias inside Rails" => -> { Book.tap { ActiveRecord::Integration.alias_method(:to_param, :cache_key) } },
    "a method in C" => -> { model { define_method(:to_param, Kernel.instance_method(:object_id)) } },
    "a private method" => -> { model { private :to_param } },
    "a patch to a superclass" => -> { Book.tap { ActiveRecord::Base.prepend(Module.new { def to_param = "own" }) } }
  }.each do |subject, change|
    it "sees #{subject}" do
      expect(in_fork { [stock?(Book, :to_param), stock?(instance_exec(&change), :to_param)] }).to eq([true, false])
    end
  end

  it "sees a patch behind a method that calls super" do
    answers = in_fork do
      type = ActiveModel::Type::Integer
      [stock?(type, :cast), ActiveModel::Type::Value.prepend(Module.new { def cast(_) = 1 }) && stock?(type, :cast)]
    end
    expect(answers).to eq([true, false])
  end

  it "sees a method that a class gains later" do
    context = Class.new
    expect { context.define_method(:cache_fragment_name) { 1 } }
      .to change { stock?(context, :cache_fragment_name) }.to(false)
  end

  it "lists each override on the way to Rails' own method, also one that stands in that method's place" do
    owners = in_fork do
      ActiveSupport::Cache::Store.alias_method(:read, :exist?)
      store = Class.new(ActiveSupport::Cache::MemoryStore) { def read(*) = nil }
      described_class.overrides(store, :read).map { _1.owner.name }
    end
    expect(owners).to eq([nil, "ActiveSupport::Cache::Store"])
  end

  it "is not put off by a method that Rails never calls" do
    answers = in_fork do
      %i[call format lookup stringify].each { |name| Object.class_eval { private define_method(name) { |*| nil } } }
      [stock?(ActionDispatch::Journey::Route, :format), stock?(I18n::Backend::Simple, :lookup),
       stock?(ActiveSupport::JSON::Encoding::JSONGemEncoder, :stringify),
       stock?(ActionDispatch::Routing::RouteSet::NamedRouteCollection::UrlHelper::OptimizedUrlHelper, :call)]
    end
    expect(answers).to all(be(true))
  end
end

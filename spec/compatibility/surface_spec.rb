# frozen_string_literal: true

require_relative "../support/library"

# Each release promises its public surface for good, so a change to it has to be meant.
# The runtime type checker would add methods to it.
RSpec.describe "the public surface", :wrong_types do
  # Loads every file, and prints each constant that is asked for, with its public methods.
  let(:script) do
    <<~'RUBY'
      %w[logger rails action_controller action_view action_view/base props_template].each { require _1 }
      Dir.glob("props_template/**/*.rb", base: ARGV.shift).each { require _1 }
      marks = { req: "%s", opt: "[%s]", rest: "*", keyreq: "%s:", key: "[%s:]", keyrest: "**" }
      show = lambda do |title, method|
        parameters = method.parameters.filter_map { |kind, name| marks[kind]&.sub("%s", name.to_s) }
        puts "=> #{title}#{method.name}(#{parameters.join(", ")})"
      end
      ARGV.each do |name|
        type = Object.const_get(name)
        puts "=> #{name}"
        next if name.end_with?("Railtie", "Error")

        type.singleton_methods(false).sort.each { show["#{name}.", type.method(_1)] }
        type.public_instance_methods(false).sort.each { show["#{name}#", type.instance_method(_1)] }
      end
    RUBY
  end

  def described(names)
    run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", script, Library::ROOT, *names).scan(/^=> (.*)/).flatten
  end

  def fixture(name) = File.readlines("#{__dir__}/../fixtures/#{name}.txt", chomp: true)

  it "is what spec/fixtures/surface.txt lists: all that is not marked `@api private`" do
    names = Library.sources.flat_map(&:public_constants).map { "Props::#{_1}" } | %w[Props Props::Jbuilder]
    surface = described(names.sort)
    File.write("#{__dir__}/../fixtures/surface.txt", surface.join("\n") << "\n") if ENV["WRITE_SURFACE"]
    expect(surface).to eq(fixture("surface"))
  end

  it "still has each class that an earlier release had under the same name" do
    expect(described(fixture("constants"))).to include(*fixture("constants"))
  end

  it "has one version for the gem and its crates" do
    expect(File.read("#{Library::ROOT}/../Cargo.toml")[/^version = "(.*)"/, 1]).to eq(Props::VERSION)
  end

  it "has Jbuilder's classes after one of their former require paths" do
    expect(run_ruby('require "props_template/jbuilder/builder"; print Props::Jbuilder::Template'))
      .to eq("Props::Jbuilder::Template")
  end
end

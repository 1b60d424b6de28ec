# frozen_string_literal: true

require "tsort"
require_relative "../support/library"

RSpec.describe "the layers of lib/" do
  let(:sources) { Library.sources }
  let(:uses) { sources.to_h { [_1, Library.used_by(_1)] } }

  it "reads the constants that a file names" do
    source = Library::Source.new("stock/sample", "# Node\nCache.new(::Log, Props::Jbuilder::Choice, 'Values')")
    expect(Library.used_by(source).map(&:path)).to eq(%w[caching/cache jbuilder/choice])
  end

  it "has each file in a layer" do
    expect(sources.reject(&:layer).map(&:path)).to eq([])
  end

  it "has no file that uses a later layer" do
    arrows = uses.flat_map { |source, used| [source].product(used) }
    expect(arrows.select { |from, to| to.layer > from.layer }.map { _1.map(&:path) }).to eq([])
  end

  it "has no files that use each other" do
    circles = TSort.strongly_connected_components(uses.method(:each_key), ->(it, &each) { uses[it].each(&each) })
    expect(circles.reject(&:one?).map { _1.map(&:path) }).to eq([])
  end

  it "names each file for its one constant" do
    misnamed = sources.select do |source|
      names = source.constants.map { [_1.demodulize.underscore, _1.underscore.tr("/", "_")] }
      names.size > 1 || names.any? { !_1.include?(File.basename(source.path)) }
    end
    expect(misnamed.map(&:path)).to contain_exactly("core_ext", "errors", "jbuilder/errors")
  end

  it "can load each file by itself" do
    script = <<~RUBY
      %w[logger active_support].each { require _1 }
      ARGV.each { |path| Process.wait(fork { require "props_template/\#{path}" }) && ($?.success? || abort(path)) }
      print ARGV.size
    RUBY
    output = run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", script, *sources.map(&:path))
    expect(output).to end_with(sources.size.to_s)
  end
end

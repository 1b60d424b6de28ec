# frozen_string_literal: true

# `rake rewrite`: each view must still compile, and be its own source again when the rewrite is taken out.
require "props_template"

REWRITTEN = /\(::Props::Native\.copy\(json, :(\w+), _props\d+ = ([^,]+), :(\w+)\) \? nil : json\.\w+\(\w+\.\w+\)\)/

def essence(source) = source.lines.map { |line| line.delete(" \t()") }

tally = Hash.new(0)
Dir.glob("#{ARGV.fetch(0)}/**/*.{props,jbuilder}").select { |path| File.file?(path) }.each do |path|
  tree = Props::SyntaxTree.new(File.read(path, encoding: "UTF-8"), [])
  next tally["views that are not Ruby"] += 1 unless tree.valid?

  rewritten = Props::AttributeCalls.rewrite(tree)
  RubyVM::InstructionSequence.compile("def view(json)\n#{rewritten}\nend")
  abort "#{path} has changed." unless essence(rewritten.gsub(REWRITTEN, 'json.\1 \2.\3')) == essence(tree.source)
  tally["views"] += 1
  tally["calls rewritten"] += rewritten.scan(REWRITTEN).size
end
puts tally

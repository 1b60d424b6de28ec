# frozen_string_literal: true

# `rake rewrite`: each view must still compile with the compiler's edits in it, and keep its lines.
require "props_template"

tally = Hash.new(0)
Dir.glob("#{ARGV.fetch(0)}/**/*.{props,jbuilder}").select { |path| File.file?(path) }.each do |path|
  source = Props::ViewSource.new(File.read(path, encoding: "UTF-8"), [])
  next tally["views that are not Ruby"] += 1 unless source.valid?

  RubyVM::InstructionSequence.compile("def view(json)\n#{source.code}\nend")
  abort "#{path} has other lines." unless source.code.count("\n") == source.text.count("\n")
  tally["views"] += 1
  tally["edits"] += source.shifts.size
end
puts tally

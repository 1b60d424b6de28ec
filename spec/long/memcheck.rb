# frozen_string_literal: true

require "tmpdir"

# Runs a command under Valgrind. Ruby's GC reads uninitialized memory and frees little at exit, so only the
# reports that the extension's own code causes count.
module Memcheck
  OPTIONS = %w[
    --leak-check=full --show-leak-kinds=definite --undef-value-errors=no --error-limit=no --num-callers=12
    --trace-children=no --child-silent-after-fork=yes
  ].freeze

  FRAME = /\A\s+(at|by) 0x/
  LIBRARY = /vg_replace_|vgpreload_/
  EXTENSION = /props_template_rs|props_engine/

  class << self
    def reports(*command)
      Dir.mktmpdir do |folder|
        system("valgrind", *OPTIONS, "--log-file=#{folder}/log", *command, exception: true)
        all = File.read("#{folder}/log").gsub(/^==\d+== ?/, "").split("\n\n")
        raise "Valgrind did not check for leaks." if all.grep(/LEAK SUMMARY/).empty?

        all.select { |report| ours?(report) }
      end
    end

    private

    # The extension made the access or the allocation, or it had allocated the block that was misused.
    def ours?(report)
      return false if report.include?("'s stack") # Continuations and Fibers move the stack pointer at will.

      stacks = report.lines.chunk { |line| line.match?(FRAME) }.filter_map { |is_stack, lines| lines if is_stack }
      stacks.any? { |frames| frames.grep_v(LIBRARY).first&.match?(EXTENSION) }
    end
  end
end

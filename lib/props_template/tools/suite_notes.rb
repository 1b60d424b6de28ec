# frozen_string_literal: true

require "fileutils"
require "json"
require "tmpdir"
require_relative "../json_text"

module Props
  # What the workers of a test suite have to report. Each appends to a file, which the first process reads at the end.
  # @api private
  class SuiteNotes
    # Yields all notes when this process's tests have run. The block gives the lines to print, and whether to fail.
    def self.collect(&)
      notes = new(&)
      # Minitest runs its tests from an `at_exit` of its own, which comes after ours if it was registered first.
      notes.minitest? ? ::Minitest.after_run { notes.finish } : at_exit { notes.finish }
      notes
    end

    # All the notes in +folder+.
    def self.in(folder)
      lines = Dir.children(folder).flat_map { |name| File.readlines(File.join(folder, name), encoding: "UTF-8") }
      lines.map { |line| JsonText.parse(line, symbolize_names: true) }
    end

    # With a +folder+ of another process, that one reads the notes.
    def initialize(folder = Dir.mktmpdir("props_template"), &report)
      @report = report
      @pid = Process.pid
      @folder = folder
    end

    def minitest? = defined?(::Minitest.after_run) && ::Minitest.class_variable_get(:@@installed_at_exit)

    # A view may still be rendered after the report has been printed.
    def add(note)
      return unless File.directory?(@folder)

      File.write(File.join(@folder, "#{Process.pid}.jsonl"), "#{::JSON.generate(note)}\n", mode: "a")
    end

    def finish
      return unless Process.pid == @pid

      notes = SuiteNotes.in(@folder)
      FileUtils.rm_rf(@folder)
      report, has_failed = @report.call(notes)
      $stdout.puts report if notes.any? || minitest? || defined?(::RSpec)
      at_exit { exit false } if has_failed
    end
  end
end

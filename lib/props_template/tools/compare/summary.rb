# frozen_string_literal: true

require "fileutils"
require "tmpdir"
require_relative "../../analysis/view_kind"
require_relative "../../log"

module Props
  # What the comparisons of a test suite found. Each worker appends to a file, which the first process reads at the end.
  # @api private
  class Summary
    # Prints the summary when this process's tests have run, and makes the process fail if a view differed.
    def self.start
      summary = new
      ActiveSupport::Notifications.subscribe("compare.props_template") { |*, payload| summary.add(payload) }
      # Minitest runs its tests from an `at_exit` of its own, which comes after ours if it was registered first.
      summary.minitest? ? ::Minitest.after_run { summary.finish } : at_exit { summary.finish }
    end

    def initialize
      @pid = Process.pid
      @folder = Dir.mktmpdir("props_template_compare")
    end

    def minitest? = defined?(::Minitest.after_run) && ::Minitest.class_variable_get(:@@installed_at_exit)

    def add(payload)
      line = ::JSON.generate(payload.slice(:identifier, :difference, :reference_time, :native_time, :templates))
      File.write(File.join(@folder, "#{Process.pid}.jsonl"), "#{line}\n", mode: "a")
    end

    def finish
      return unless Process.pid == @pid

      results = Dir.glob("#{@folder}/*").flat_map { |file| File.readlines(file) }.map { |line| ::JSON.parse(line) }
      FileUtils.rm_rf(@folder)
      $stdout.puts report(results) if results.any? || minitest? || defined?(::RSpec)
      at_exit { exit false } if results.any? { |result| result["difference"] }
    end

    private

    def report(results)
      by_view = results.group_by { |result| result["identifier"] }.sort
      differences = by_view.filter_map { |_, runs| runs.filter_map { |run| run["difference"] }.first }
      unseen = unseen_files(results)
      ["", "props_template_rs compared #{by_view.size} #{"view".pluralize(by_view.size)}: " \
           "#{differences.size} differed, and #{unseen.size} never rendered.",
       *section("Compared", by_view.map { |file, runs| speed(file, runs) }),
       *section("Differed", differences), *section("Never rendered", unseen)]
    end

    def unseen_files(results)
      extensions = ViewKind.dialects.include?(:jbuilder) ? %w[props jbuilder] : %w[props]
      unseen = ViewKind.files(extensions).keys - results.flat_map { |result| result["templates"] }
      unseen.map { |file| Log.short_path(file) }.sort
    end

    def speed(file, runs)
      theirs, ours = %w[reference_time native_time].map { |side| runs.sum { |run| run[side] } / runs.size }
      format("%<file>s: %<speed>.1f times as fast (%<theirs>.2f ms, now %<ours>.2f ms; %<count>d compared)",
             file: Log.short_path(file), speed: theirs / ours, theirs:, ours:, count: runs.size)
    end

    def section(title, lines) = lines.empty? ? [] : ["#{title}:", *lines.map { |line| "  #{line}" }]
  end
end

# frozen_string_literal: true

require "fileutils"
require "json"
require "set"
require "tmpdir"
require_relative "../../analysis/render_wrappers"
require_relative "comparison"
require_relative "summary_text"

module Props
  # What the comparisons of a test suite found. Each worker appends to a file, which the first process reads at the end.
  # @api private
  class Summary
    # Prints the summary when this process's tests have run, and makes the process fail if a view differed.
    def self.start
      summary = new
      RenderWrappers.add(summary)
      [Comparison::EVENT, Comparison::SKIP_EVENT].each do |event|
        ActiveSupport::Notifications.subscribe(event) { |*, payload| summary.add(payload) }
      end
      # Minitest runs its tests from an `at_exit` of its own, which comes after ours if it was registered first.
      summary.minitest? ? ::Minitest.after_run { summary.finish } : at_exit { summary.finish }
    end

    def initialize
      @pid = Process.pid
      @folder = Dir.mktmpdir("props_template_compare")
      @rendered = Set.new
    end

    def minitest? = defined?(::Minitest.after_run) && ::Minitest.class_variable_get(:@@installed_at_exit)

    # Notes each view that starts, whether or not it is compared.
    def around(render)
      file = render.template.identifier
      add({ rendered: file }) if @rendered.add?(file)
      yield render.locals
    end

    # A view may still be rendered after the summary has been printed.
    def add(note)
      return unless File.directory?(@folder)

      File.write(File.join(@folder, "#{Process.pid}.jsonl"), "#{::JSON.generate(note)}\n", mode: "a")
    end

    def finish
      return unless Process.pid == @pid

      lines = Dir.glob("#{@folder}/*").flat_map { |file| File.readlines(file, encoding: Encoding::UTF_8) }
      notes = lines.map { |line| ::JSON.parse(line, symbolize_names: true) }
      FileUtils.rm_rf(@folder)
      $stdout.puts SummaryText.new(notes).lines if notes.any? || minitest? || defined?(::RSpec)
      at_exit { exit false } if notes.any? { |note| note[:difference] }
    end
  end
end

# frozen_string_literal: true

require_relative "../rakelib/support/side_by_side"

RSpec.describe SideBySide do
  # The names of the jobs that failed, and what was printed.
  def run_jobs(*names, &)
    failed = nil
    printed = +""
    expect { failed = described_class.new(at_once: 2, &).run(names) }
      .to output(satisfy { printed << _1 }).to_stdout_from_any_process
    [failed, printed]
  end

  it "runs two jobs at once, and keeps the output of each together" do
    pipes = { "a" => IO.pipe, "b" => IO.pipe }
    failed, printed = run_jobs("a", "b") do |name|
      puts "#{name} waits"
      pipes.except(name).each_value { |_, writer| writer.puts }
      pipes[name].first.wait_readable(30) or raise "The other job is not running."
      system("echo #{name} ends >&2")
    end
    expect([failed, printed]).to match([[], include("a waits\na ends\n== a passed", "b waits\nb ends\n== b passed")])
  end

  it "runs every job, and names those that raise, abort or are killed" do
    jobs = { "raises" => -> { raise "a reason" }, "aborts" => -> { abort }, "passes" => -> {},
             "dies" => -> { Process.kill(:KILL, Process.pid) && sleep } }
    failed, printed = run_jobs(*jobs.keys) { |name| jobs[name].call }
    expect(failed).to contain_exactly("raises", "aborts", "dies")
    expect(printed).to include("a reason", "== raises FAILED", "== passes passed")
    expect(printed.index("a reason")).to be > printed.index("== passes passed")
  end
end

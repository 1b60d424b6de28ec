# frozen_string_literal: true

require "tempfile"

# Runs named jobs in forks, a few at a time. Each job's output is printed in one piece when it ends. That of a
# job that failed comes last, where a log that keeps only its end still has it.
class SideBySide
  Job = Struct.new(:name, :log, :started_at, :seconds)

  # The block does the job of one name. It fails by raising or by exiting with an error.
  def initialize(at_once:, &work)
    @at_once = at_once
    @work = work
    @running = {}
    @ended = Queue.new
    @failed = []
  end

  # Starts the jobs in the order of +names+, and gives the names of those that failed.
  def run(names)
    names.each do |name|
      finish_one if @running.size >= @at_once
      start(name)
    end
    finish_one until @running.empty?
    @failed.each { |job| report(job, "FAILED") }.map(&:name)
  end

  private

  def start(name)
    say "== #{name} started"
    log = Tempfile.create("job").tap { |file| File.unlink(file.path) }
    pid = fork { work(name, log) }
    @running[pid] = Job.new(name, log, now)
    Thread.new { @ended << Process.wait2(pid).last }
  end

  # `exit!` leaves the parent's `at_exit` blocks to the parent.
  def work(name, log)
    $stdin.reopen(File::NULL)
    [$stdout, $stderr].each { |stream| stream.reopen(log).sync = true }
    @work.call(name)
    exit!(true)
  rescue StandardError, ScriptError => e
    warn e.full_message(highlight: false)
  ensure
    exit!(false)
  end

  def finish_one
    status = @ended.pop
    job = @running.delete(status.pid)
    job.seconds = (now - job.started_at).round
    return report(job, "passed") if status.success?

    @failed << job
    say "== #{job.name} has failed. Its output comes last."
  end

  def report(job, outcome)
    say "== #{job.name} printed:"
    IO.copy_stream(job.log.tap(&:rewind), $stdout)
    job.log.close
    say "== #{job.name} #{outcome} after #{job.seconds} s"
  end

  def say(line)
    $stdout.puts line
    $stdout.flush
  end

  def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
end

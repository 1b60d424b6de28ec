# frozen_string_literal: true

require "objspace"

# Measurements of memory, digging and streaming. Those of memory read Linux's /proc.
module Probes
  # Counts what it is given, and notes how far the export had got at the first byte.
  Sink = Struct.new(:progress, :bytes, :rows_at_first_byte) do
    def write(chunk)
      self.rows_at_first_byte ||= progress.call
      self.bytes += chunk.bytesize
    end
  end

  # The bytes that one render holds at its end with the GC off: all that it allocated in Ruby, and its output.
  def footprint
    reset
    GC.start
    GC.disable
    before = ObjectSpace.memsize_of_all
    run
    ObjectSpace.memsize_of_all - before
  ensure
    GC.enable
  end

  # The growth of peak memory, as a multiple of the size of a 100 MB document.
  def peak_per_byte
    notes = [Workloads::Note.new("x" * 1000)] * 100_000
    size = nil
    peak_growth { size = Contender.render(:text, notes).bytesize }.fdiv(size)
  end

  def dig_seconds(size)
    rows = (@arrays ||= {})[size] ||= Array.new(size) { |n| n }
    dig = -> { Props.encode { |json| json.rows(dig: ["rows", size - 1]) { json.array!(rows) { |n| json.n n } } } }
    raise "the dig found #{dig.call}" unless dig.call == %({"rows":{"n":#{size - 1}}}\n)

    elapsed { 2000.times { dig.call } } / 2000
  end

  # A Jbuilder document in which keys from data are repeated, in blocks that merge at every depth.
  def repair_seconds(size)
    require "props_template/jbuilder"
    json = Props::Jbuilder::Template.new
    keys = -> { size.times { |n| json.set!("k#{n}") { json.n n } } }
    fill = ->(depth) { depth.zero? ? keys.call : 2.times { json.a { fill.call(depth - 1) } } }
    elapsed { fill.call(3) && json.target! }
  end

  def export(count)
    insert_posts(count)
    rows = 0
    sink = Sink.new(-> { rows }, 0)
    growth = peak_growth do
      Props.stream(sink) do |json|
        json.array!(Post.find_each) do |post|
          json.extract!(post, :id, :title, :body)
          rows += 1
        end
      end
    end
    { rows:, growth:, **sink.to_h.except(:progress) }
  end

  private

  def insert_posts(count)
    Post.delete_all
    Post.connection.execute(<<~SQL)
      WITH RECURSIVE ids(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < #{count})
      INSERT INTO posts SELECT n, 'Post ' || n, 'The body of post ' || n FROM ids
    SQL
  end

  def elapsed
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    yield
    Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
  end

  def objects_allocated
    before = GC.stat(:total_allocated_objects)
    yield
    GC.stat(:total_allocated_objects) - before
  end

  def peak_growth
    GC.start
    File.write("/proc/self/clear_refs", "5") # Resets the peak.
    before = memory("VmRSS")
    yield
    memory("VmHWM") - before
  end

  def memory(field) = File.read("/proc/self/status")[/^#{field}:\s+(\d+)/, 1].to_i * 1024
end

# frozen_string_literal: true

# Ways for another thread to act at a known point, whatever the speed of the machine.
module Interrupting
  # Raises +error+ here from another thread, as a time limit does.
  def interrupt(error) = Thread.new(Thread.current) { |thread| thread.raise(error) }.join

  # Runs the block. Another thread calls +action+ at its first turn at which the block is in the method +name+.
  def once_inside(name, action)
    other = Thread.new(Thread.current) do |thread|
      Thread.pass until thread.backtrace_locations(0, 1).first.base_label == name.to_s
      action.call(thread)
    end
    yield
  ensure
    other.kill.join
  end
end

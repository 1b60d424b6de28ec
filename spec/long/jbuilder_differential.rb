# frozen_string_literal: true

# `rake jbuilder:differential`: the same bytes from both handlers, cold and then warm, or an error from both.
# Half the views run under generated patches and settings.
checkout, seeds = ARGV
$LOAD_PATH.unshift("#{checkout}/lib")
ENV["NO_DATABASE"] = "1"

%w[logger rails jbuilder props_template/jbuilder].each { |name| require name }
require_relative "../support/application"
require_relative "../support/jbuilder_generator"
require_relative "../support/processes"
require_relative "../support/rendering"
require_relative "../support/surroundings_generator"

# Renders views with one handler or the other.
module Comparing
  extend Processes
  extend Rendering

  ActionView::Base.name # Rails registers handlers as this loads.
  ActionView::PartialRenderer.collection_cache = Rails.cache

  def self.outcomes(handler, files)
    ActionView::Template.register_template_handler(:jbuilder, handler)
    Rails.cache.clear
    deploy(files)
    Array.new(2) do
      visit(items: JbuilderGenerator::ITEMS)
    rescue ActionView::Template::Error => e
      e.cause.is_a?(FrozenError) ? :frozen : :error
    end
  end

  # Jbuilder's outcomes, ours, and whether ours came from our own builder.
  def self.both(files, surroundings)
    return in_fork { surroundings.each { TOPLEVEL_BINDING.eval(_1) } && both(files, []) } if surroundings.any?

    theirs = outcomes(JbuilderHandler, files)
    ours = nil
    log = warnings { ours = outcomes(Props::Jbuilder::Handler, files) }
    [theirs, ours, !log.include?("runs on the jbuilder gem")]
  end
end

tally = Hash.new(0)
(1..Integer(seeds)).each do |seed|
  files = JbuilderGenerator.new(seed).files
  surroundings = SurroundingsGenerator.for(seed)
  theirs, ours, is_native = Comparing.both(files, surroundings)
  tally["on the jbuilder gem"] += 1 unless is_native
  next tally[theirs.first.is_a?(String) ? "the same bytes" : "an error from both"] += 1 if ours == theirs
  # Jbuilder 2.14 and 2.15 cannot add a child to the frozen Array that stands for an empty collection.
  next tally["Jbuilder fails on its own frozen Array"] += 1 if theirs.include?(:frozen) && is_native
  # Rails cannot read a cached element that is null back for Jbuilder.
  next tally["Jbuilder fails only when warm"] += 1 if theirs.last == :error && ours == [theirs.first] * 2

  tally["different"] += 1
  puts "Seed #{seed}", surroundings, files.to_a, "Jbuilder: #{theirs}", "Ours:     #{ours}"
end
puts tally
exit !tally.key?("different") && tally["the same bytes"] > Integer(seeds) / 2

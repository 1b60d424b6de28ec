# frozen_string_literal: true

# `rake jbuilder:differential`: the same bytes from both handlers, cold and then warm, or an error from both.
checkout, seeds = ARGV
$LOAD_PATH.unshift("#{checkout}/lib")
ENV["NO_DATABASE"] = "1"

%w[logger rails jbuilder props_template/jbuilder].each { |name| require name }
require_relative "../support/application"
require_relative "../support/jbuilder_generator"
require_relative "../support/rendering"

# Renders views with one handler or the other.
module Comparing
  extend Rendering

  ActionView::Base.name # Rails registers handlers as this loads.
  ActionView::PartialRenderer.collection_cache = Rails.cache

  def self.outcomes(handler, files)
    ActionView::Template.register_template_handler(:jbuilder, handler)
    Rails.cache.clear
    deploy(files)
    Array.new(2) do
      visit(items: JbuilderGenerator::ITEMS)
    rescue ActionView::Template::Error
      :error
    end
  end
end

tally = Hash.new(0)
(1..Integer(seeds)).each do |seed|
  files = JbuilderGenerator.new(seed).files
  theirs, ours = [JbuilderHandler, Props::Jbuilder::Handler].map { Comparing.outcomes(_1, files) }
  next tally[theirs.first == :error ? "an error from both" : "the same bytes"] += 1 if ours == theirs
  # Rails cannot read a cached element that is null back for Jbuilder.
  next tally["Jbuilder fails only when warm"] += 1 if theirs.last == :error && ours == [theirs.first] * 2

  tally["different"] += 1
  puts "Seed #{seed}", files.to_a, "Jbuilder: #{theirs}", "Ours:     #{ours}"
end
puts tally
exit !tally.key?("different")

# frozen_string_literal: true

namespace :props_template do
  # A view with an error fails the task, but only after the others have had their turn.
  generating = lambda do |&block|
    require_relative "generation"
    generation = Props::Types::Generation.new
    generation.errors.each { |message| warn message }
    block.call(generation)
    exit 1 if generation.errors.any?
  rescue Props::Types::Error => e
    abort e.message
  end

  desc "Write TypeScript types and OpenAPI schemas for the JSON views"
  task types: :environment do
    generating.call { |generation| puts generation.write }
  end

  namespace :types do
    desc "Fail if the generated types are stale"
    task check: :environment do
      generating.call do |generation|
        staleness = generation.staleness
        staleness ? abort(staleness) : puts("The types are up to date.")
      end
    end
  end
end

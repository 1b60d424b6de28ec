# frozen_string_literal: true

require "props_template/loading/loading" # Some specs change its constants before their first render.
require_relative "shop"

# Ways to compare batch loading with lazy loading.
module Batching
  def batching(&) = with_config(batch_loading: true, &)

  # Expects the block to have the same outcome with batch loading as without, and gives the queries with it.
  def same_as_lazy(&)
    lazy = outcome(&)
    raise "The lazy side raised #{lazy}" if lazy in [Class, String]

    queries { expect(batching(&)).to eq(lazy) }
  end

  # The same for a props view that runs +line+ for each `row` of the relation that +rows+ spells.
  def queries_of_loop(rows, line)
    deploy("pages/show" => "json.array!(#{rows}) { |row| #{line} }")
    same_as_lazy { visit }
  end

  # Why the associations of such a view ran their own queries.
  def reasons_of_loop(rows, line)
    reasons = []
    source = "json.rows(#{rows}) { |row| #{line} }; @reasons.concat(Thread.current[:props_template_loader].reasons)"
    batching { page(source, reasons:) }
    reasons.map { "#{_1.subject}: #{_1.cause}" }
  end

  # The same for a view that caches, on an empty cache and then again. Gives the queries of the second page.
  def queries_of_cached_loop(rows, line)
    deploy("pages/show" => "json.array!(#{rows}) { |row| #{line} }")
    sent = nil
    same_as_lazy do
      bodies = [Rails.cache.clear && visit]
      sent = queries { bodies << visit }
      bodies
    end
    sent
  end

  # How many keys the statement of each batch in the block has.
  def batch_sizes(&)
    events(/\Asql\./, &).map(&:last).select { _1[:name]&.include?("Batch") }.map do |payload|
      (payload[:sql][/ IN \(.*?\)/] || payload[:binds].map { _1.try(:value).to_s }.grep(/\A\{/).first).count(",") + 1
    end
  end

  # How many records of +model+ the block's relations and preloads make.
  def records_built(model, &)
    events(/\Ainstantiation/, &).map(&:last).select { _1[:class_name] == model.name }.sum { _1[:record_count] }
  end
end

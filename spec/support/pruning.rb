# frozen_string_literal: true

# What a choice of fields should leave of a parsed page, worked out the plain way.
module Pruning
  # The block says whether a step of `except:` is another spelling of a key.
  def expected(page, choice, &spells)
    except = choice[:except].flat_map { _1.split(",") }
    pruned(page, choice[:only]&.map { _1.split(".") }, except.map { _1.split(".") }, spells)
  end

  def paths_in(node)
    case node
    when Hash then node.flat_map { |key, value| [key, *paths_in(value).map { "#{key}.#{_1}" }] }
    when Array then node.flat_map { paths_in(_1) }.uniq
    else []
    end
  end

  private

  # +only+ and +except+ are lists of split paths, and +only+ may be nil.
  def pruned(node, only, except, spells)
    return node.map { pruned(_1, only, except, spells) } if node.is_a?(Array)
    return node unless node.is_a?(Hash)

    node.each_with_object({}) do |(key, value), kept|
      inner_only = only&.flat_map { rests(_1, key, nil) }
      inner_only = nil if inner_only&.include?([])
      inner_except = except.flat_map { rests(_1, key, spells) }
      next if inner_except.include?([]) || !matched?(value, inner_only)

      kept[key] = pruned(value, inner_only&.uniq, inner_except.uniq, spells)
    end
  end

  # What may be left of +path+ after +key+.
  def rests(path, key, spells)
    step, *rest = path
    return [path, *rests(rest, key, spells)] if step == "**" && rest.any?

    [key, "*", "**"].include?(step) || spells&.call(step, key) ? [rest] : []
  end

  def matched?(value, only) = only.nil? || (only.any? && (value in Hash | Array | nil))
end

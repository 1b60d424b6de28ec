# frozen_string_literal: true

require "set"
require_relative "../mistakes"
require_relative "values"

module Props
  # The fields that one render has chosen.
  #
  # `except: "api_token"` must also take out `apiToken`, even from JSON that is finished, such as a cache entry. So
  # each key format that the render may use spells each step, and the step then matches that spelling too.
  # @api private
  class ChosenFields
    # The Native::Fields.
    attr_reader :native

    # +hidden+ has the steps of each path in `except:`, by its text.
    def initialize(native, hidden = {})
      @native = native
      @hidden = hidden
      @spellings = hidden.values.flatten.grep(String).uniq.index_with { |step| Set[step] }
      @formats = []
      @seen = Set.new.compare_by_identity
    end

    def hides? = @hidden.any?

    # Takes in what the Keys::ViewKeys +keys+ know before their view runs.
    def prepare(keys)
      @native.run_anyway(keys.acting)
      keys.formats.each { |format| learn(format) }
    end

    # Has `except:` match its steps as +format+ spells them. Under `deep_format_keys!`, one format may respell what
    # another has written.
    def learn(format)
      return unless hides? && format && @seen.add?(format)

      is_new = @spellings.each_key.count { |step| respell(step, [format]) }.positive?
      return unless is_new

      @formats << format
      pairs = @formats.flat_map { |other| [[format, other], [other, format]] }
      @spellings.each_key { |step| pairs.each { |formats| respell(step, formats) } }
    end

    # Reports the first path in `except:` that the view with the Keys::ViewKeys +keys+ can never write.
    def report_misses(keys, place)
      return if keys.computes_format?

      text, = @hidden.find { |_, path| !keys.may_write?(path) { |step, key| names?(step, key) } }
      Mistakes.report("except: #{text.truncate(200).inspect} hides nothing. No key has that path.", place) if text
    end

    # The chosen part of +json+, or nil if that is not JSON.
    def prune(json) = @native.prune(json)

    private

    # Gives whether the spelling is new.
    def respell(step, formats)
      spelling = spell(step, formats)
      spelling && @spellings[step].add?(spelling) && @native.respell(step, spelling).nil?
    end

    # A format may refuse a word that is no key of its view's.
    def spell(key, formats)
      formats.reduce(key) { |text, format| Values.text(format.call(text.dup)) }
    rescue StandardError
      nil
    end

    def names?(step, key) = @spellings[step].include?(key) || @seen.any? { |format| spell(key, [format]) == step }
  end
end

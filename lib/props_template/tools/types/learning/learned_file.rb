# frozen_string_literal: true

require "active_support/core_ext/file/atomic"
require "fileutils"
require "json"
require_relative "../../../json_text"
require_relative "../error"
require_relative "seen"

module Props
  module Types
    # The committed file of what an application's tests have seen.
    #
    #   {
    #     "format": 1,
    #     "values": { "posts/_post": { "json.score(post.score) score": ["integer"] } },
    #     "actions": { "posts#index": { "query": ["page"], "statuses": [200, 401] } }
    #   }
    #
    # A value is under its view, and then under its slot: the Label of each call that may write it, and its key.
    # @api private
    class LearnedFile
      FORMAT = 1
      PATH = "config/learned_types.json"

      # +values+ has what Seen gives, by view and slot.
      attr_reader :values, :actions

      class << self
        def path = ::Rails.root.join(PATH).to_s

        # An empty one if there is no file. Raises Error for one that is damaged.
        def read
          return new unless File.exist?(path)

          text = File.read(path, encoding: Encoding::UTF_8)
          damaged("it is not UTF-8") unless text.valid_encoding?
          parsed = JsonText.parse(text)
          expect_format(parsed)
          new(*parsed.values_at("values", "actions"))
        rescue ::JSON::ParserError, EncodingError, SystemCallError => e
          damaged(e.is_a?(SystemCallError) ? e.message : "it is not JSON")
        end

        # The view and the slot of the key +key+ that is written at +places+. That of the unnamed keys is "*".
        def slot(places, key)
          [places.map { |place| place.file.name }.min, "#{places.map(&:code).uniq.sort.join(" | ")} #{key}".strip]
        end

        private

        def expect_format(parsed)
          format = parsed["format"] if parsed.is_a?(Hash)
          damaged("it names no format") unless format.is_a?(Integer) && format.positive?
          raise Error, "#{PATH} has format #{format}, from a later release of props_template_rs." if format > FORMAT

          damaged("its values are not types") unless each_entry?(parsed["values"]) { |_, kinds| Seen.valid?(kinds) }
          damaged("its actions are not lists") unless each_entry?(parsed["actions"]) { |name, list| list?(name, list) }
        end

        def each_entry?(groups, &) = groups.is_a?(Hash) && groups.values.all? { |it| it.is_a?(Hash) && it.all?(&) }

        def list?(name, list)
          list.is_a?(Array) && list.all?({ "query" => String, "statuses" => 100..599 }.fetch(name) { return false })
        end

        def damaged(reason)
          raise Error, "#{PATH} is damaged: #{reason}. Restore it, or delete it and run props_template:types:learn."
        end
      end

      def initialize(values = {}, actions = {})
        @values = values
        @actions = actions
      end

      def kinds(places, key) = values.dig(*LearnedFile.slot(places, key)).to_a

      def add_value(view, slot, kinds)
        slots = values[view] ||= {}
        slots[slot] = Seen.union([slots.fetch(slot, []), kinds])
      end

      def add_action(action, query, status)
        lists = actions[action] ||= {}
        { "query" => query, "statuses" => [status] }.each { |name, more| lists[name] = (lists[name].to_a | more).sort }
      end

      # Forgets all but these +slots+ and +actions+.
      def keep(slots, actions)
        values.each { |view, found| found.select! { |slot, _| slots.include?([view, slot]) } }.reject! { _2.empty? }
        @actions.select! { |action, _| actions.include?(action) }
      end

      # The file is replaced in one step, so an interrupted run leaves the old one.
      def write
        FileUtils.mkdir_p(File.dirname(self.class.path))
        File.atomic_write(self.class.path) { |file| file.write(text.b) }
      end

      private

      # An entry is one line, so that two branches merge well.
      def text
        sections = { "values" => values, "actions" => actions }.map do |name, groups|
          object(name, groups.sort.map { |group, entries| object(group, lines(entries), "    ") }, "  ")
        end
        "{\n  \"format\": #{FORMAT},\n#{sections.join(",\n")}\n}\n"
      end

      def lines(entries) = entries.sort.map { |key, list| "      #{::JSON.generate(key)}: #{::JSON.generate(list)}" }

      def object(key, members, indent)
        inside = members.empty? ? "" : "\n#{members.join(",\n")}\n#{indent}"
        "#{indent}#{::JSON.generate(key)}: {#{inside}}"
      end
    end
  end
end

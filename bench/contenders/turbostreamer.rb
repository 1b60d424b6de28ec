# frozen_string_literal: true

require "oj"
require "turbostreamer"

# TurboStreamer's DSL differs in that each object is opened by hand.
module Contender
  class << self
    def setup = TurboStreamer.set_default_encoder(:json, :oj, mode: :rails)

    def supports?(workload) = %i[dsl extract text times].include?(workload)

    def render(workload, rows)
      TurboStreamer.encode { |json| json.array!(rows) { |row| json.object! { send(workload, json, row) } } }
    end

    private

    def dsl(json, person)
      json.id person.id
      json.name person.name
      json.email person.email
      json.active person.active
      json.address { json.object! { json.city person.address.city } }
    end

    def extract(json, post)
      json.extract! post, :id, :title, :body
      json.comments post.comments, :id, :body
    end

    def text(json, note) = json.body(note.body)

    def times(json, reading)
      json.at reading.at
      json.value reading.value
    end
  end
end

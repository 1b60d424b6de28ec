# frozen_string_literal: true

# The workloads that need no view, in the DSL that props_template and Jbuilder share.
module Templates
  module_function

  def dsl(json, people)
    json.array!(people) do |person|
      json.id person.id
      json.name person.name
      json.email person.email
      json.active person.active
      json.address { json.city person.address.city }
    end
  end

  def records(json, posts)
    json.array!(posts) do |post|
      json.id post.id
      json.title post.title
      json.body post.body
      json.comments do
        json.array!(post.comments) do |comment|
          json.id comment.id
          json.body comment.body
        end
      end
    end
  end

  def extract(json, posts)
    json.array!(posts) do |post|
      json.extract! post, :id, :title, :body
      json.comments { json.array!(post.comments) { |comment| json.extract! comment, :id, :body } }
    end
  end

  def text(json, notes) = json.array!(notes) { |note| json.body note.body }

  def times(json, readings)
    json.array!(readings) do |reading|
      json.at reading.at
      json.value reading.value
    end
  end

  def small(json, _rows)
    json.id 1
    json.name "Ada"
    json.active true
  end
end

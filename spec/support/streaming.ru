# frozen_string_literal: true

require_relative "application"

# Serves a streamed page whose progress can be watched, and held, from outside.
class ExportsController < ActionController::Base
  cattr_accessor :rows, :finished
  cattr_accessor :gate, default: Queue.new

  def show
    self.rows = 0
    self.finished = false
    render stream: true, type: :props, inline: <<~PROPS
      begin
        json.array!(1..params[:count].to_i) do |n|
          json.n controller.rows = n
          controller.gate.pop if n == params[:pause].to_i
          raise "failed" if n == params[:fail].to_i
        end
      ensure
        controller.finished = true
      end
    PROPS
  end

  def tenant
    Thread.current[:tenant] = params[:name]
    render stream: true, type: :props, inline: "json.array!(1..5000) { Thread.pass; json.t Thread.current[:tenant] }"
  ensure
    Thread.current[:tenant] = nil
  end

  def progress = render(json: { rows:, finished: })

  def resume = gate.push(true) && head(:ok)
end

SpecApplication.routes.draw { %w[show tenant progress resume].each { |action| get action, to: "exports##{action}" } }

Props::Statements.watch # As after a first stream.

run SpecApplication

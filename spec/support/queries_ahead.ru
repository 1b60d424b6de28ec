# frozen_string_literal: true

require "timeout"
require_relative "application"
require_relative "shop"

Shop.fill(60)

# Serves a page whose rows repeat queries, under a time limit and perhaps in a transaction.
class MakersController < ActionController::Base
  VIEW = <<~PROPS
    json.array!(Shop::Maker.order(:id)) do |maker|
      json.count maker.items.where(grade: params[:grade].to_i..).count
      json.last maker.items.last&.name
    end
  PROPS

  def index
    Timeout.timeout(params[:limit].to_f) do
      params[:transaction] ? Shop::Record.transaction { render_list } : render_list
    end
  rescue StandardError => e
    render plain: e.full_message(highlight: false), status: :service_unavailable
  end

  def batch
    Props.config.batch_loading = true
    head :ok
  end

  private

  def render_list
    trips = 0
    counter = ->(*, payload) { trips += 1 if payload[:statement_count] }
    body = ActiveSupport::Notifications.subscribed(counter, /\Asql/) { render_to_string(inline: VIEW, type: :props) }
    response.headers["x-trips"] = trips.to_s
    render json: body
  end
end

SpecApplication.routes.draw { %w[index batch].each { |action| get action, to: "makers##{action}" } }

run SpecApplication

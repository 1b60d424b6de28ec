# frozen_string_literal: true

require "timeout"
require_relative "application"
require_relative "shop"

Shop.fill(60)

# A time limit that starts and ends with each trip. One that came at any moment would also test Rails' own code, which
# an interrupt can leave in a bad state.
module TripLimit
  def send_together(...) = Timeout.timeout(Thread.current[:trip_limit], Timeout::Error) { super(...) }
end

# Serves a page whose rows repeat queries, perhaps in a transaction that goes on after a time limit.
class MakersController < ActionController::Base
  VIEW = <<~PROPS
    json.array!(Shop::Maker.order(:id)) do |maker|
      json.count maker.items.where(grade: params[:grade].to_i..).count
      json.last maker.items.last&.name
    end
  PROPS

  def index
    Thread.current[:trip_limit] = params[:limit]&.to_f
    render json: params[:label] ? Shop::Record.transaction { label_and_list } : list
  end

  def batch
    Props.config.batch_loading = true
    Props::Loading::Query.prepend(TripLimit)
    head :ok
  end

  def labels = render(json: Shop::Label.where(id: 100..).order(:id).ids)

  private

  def label_and_list = Shop::Label.create!(id: params[:label]).then { list }

  # Each request has a page of its own, so none rests.
  def list
    render_to_string(inline: "#{VIEW}# #{request.uuid}", type: :props)
  rescue ActionView::Template::Error => e
    Timeout::Error === e.cause ? "null" : raise
  end
end

SpecApplication.routes.draw { %w[index batch labels].each { |action| get action, to: "makers##{action}" } }

run SpecApplication

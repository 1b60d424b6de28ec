# frozen_string_literal: true

class OrdersController < ActionController::Base
  def index
    @orders = Order.order(:id).preload(:lines).to_a
  end

  def show
    @order = Order.find(params[:id])
  end
end

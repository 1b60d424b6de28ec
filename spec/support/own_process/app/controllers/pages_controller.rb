# frozen_string_literal: true

class PagesController < ActionController::Base
  def show = instance_exec(&request.env["own.action"])
end

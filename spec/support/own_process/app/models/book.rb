# frozen_string_literal: true

class Book < ActiveRecord::Base
  has_many :notes, -> { order(:id) }
end

# frozen_string_literal: true

class Comment < ActiveRecord::Base
  belongs_to :post, touch: true
end

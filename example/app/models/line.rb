# frozen_string_literal: true

class Line < ActiveRecord::Base; end

# frozen_string_literal: true

require_relative "../props_template"
require_relative "railtie/railtie"

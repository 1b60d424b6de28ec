# frozen_string_literal: true

namespace :props_template do
  desc "Say which views run on props_template_rs, and which shortcuts are off"
  task status: :environment do
    require_relative "status"
    status = Props::Status.new
    puts status
    exit 1 unless status.handling?
  end
end

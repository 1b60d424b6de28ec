# frozen_string_literal: true

require_relative "../caching/props_entries"

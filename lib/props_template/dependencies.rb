# frozen_string_literal: true

require "logger" # ActiveSupport before 7.1 uses it without requiring it.
require "active_support"
require "active_support/core_ext/enumerable"
require "active_support/core_ext/object/blank"
require "active_support/core_ext/object/deep_dup"
require "active_support/core_ext/object/try"
require "active_support/core_ext/string/filters"
require "active_support/json"
require "active_support/time"
require "action_view"

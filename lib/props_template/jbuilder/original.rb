# frozen_string_literal: true

require_relative "errors"

module Props
  module Jbuilder
    # The jbuilder gem, if it is loaded.
    module Original
      class << self
        def loaded? = defined?(::Jbuilder::MergeError) ? true : false

        # The gem's class of that name, so that an application's `rescue` still matches, or else ours.
        def error(name, message) = (loaded? ? ::Jbuilder : Jbuilder).const_get(name).new(message)

        def builder?(value) = loaded? && ::Jbuilder === value

        def handler?(handler) = defined?(::JbuilderHandler) ? handler == ::JbuilderHandler : false

        # +name+ is that of a class variable.
        def setting(name) = (::Jbuilder.class_variable_get(name) if loaded? && ::Jbuilder.class_variable_defined?(name))
      end
    end
  end
end

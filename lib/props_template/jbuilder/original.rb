# frozen_string_literal: true

require_relative "../foreign_error"
require_relative "../native"

module Props
  module Jbuilder
    # The jbuilder gem, if it is loaded.
    # @api private
    module Original
      # Makes `Jbuilder === json` hold.
      module Kinship
        def ===(other) = super || (Native::Jbuilder === other && (name in "Jbuilder" | "JbuilderTemplate"))
      end

      class << self
        def loaded? = defined?(::Jbuilder::MergeError) ? true : false

        # The gem's class of that name, so that an application's `rescue` still matches, or else ours.
        def error(name, message) = ForeignError.of((loaded? ? ::Jbuilder : Jbuilder).const_get(name), message)

        def builder?(value) = loaded? && ::Jbuilder === value

        def handler?(handler) = defined?(::JbuilderHandler) ? handler == ::JbuilderHandler : false

        def templates? = loaded? && defined?(::JbuilderHandler) ? true : false

        # The folder of the gem's own files, without its last slash.
        def home = @home ||= File.dirname(Object.const_source_location("Jbuilder::MergeError").first)

        # Has the gem's classes take our builder for one of theirs.
        def adopt_builder
          ::Jbuilder.singleton_class.prepend(Kinship) if loaded?
        end

        # Merges +content+ into one of the gem's builders. Its own `merge!` might respell the keys.
        def merge_as_is(builder, content) = builder.instance_exec { @attributes = _merge_values(@attributes, content) }

        # +name+ is that of a class variable.
        def setting(name) = (::Jbuilder.class_variable_get(name) if loaded? && ::Jbuilder.class_variable_defined?(name))
      end
    end
  end
end

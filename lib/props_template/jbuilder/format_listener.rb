# frozen_string_literal: true

require_relative "../document/field_choice"
require_relative "../key_format"

module Props
  module Jbuilder
    # On one builder of the jbuilder gem, for a render that chooses fields. It tells the choice of each key format.
    # @api private
    module FormatListener
      # Gives +builder+, which is a BasicObject.
      def self.attach(builder, view)
        choice = FieldChoice.of(view) or return builder
        choice.hears_formats!
        Kernel.instance_method(:extend).bind_call(builder, self)
      end

      def key_format!(...)
        super.tap { FieldChoice.of(@context)&.learn(KeyFormat.adapt(@key_formatter)) }
      end
    end
  end
end

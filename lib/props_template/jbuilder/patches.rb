# frozen_string_literal: true

require_relative "original"
require_relative "builder"

module Props
  module Jbuilder
    # Finds what other gems have added to Jbuilder's builder, which no view gets any longer.
    module Patches
      class << self
        # An added method would become a key in silence, so calling it raises instead.
        def report
          foreign_methods.each do |name, file|
            message = "#{file} defines #{name} on Jbuilder's builder, but props_template/jbuilder does not run it."
            refuse(name, message) unless Template.method_defined?(name) || Template.private_method_defined?(name)
            (::Rails.logger || Kernel).warn("props_template_rs: #{message}")
          end
        end

        private

        def foreign_methods
          return [] unless Original.loaded? && defined?(::JbuilderTemplate)

          home = "#{File.dirname(Object.const_source_location("Jbuilder::MergeError").first, 2)}/"
          names = ::JbuilderTemplate.public_instance_methods - ::Jbuilder.superclass.public_instance_methods
          files = names.index_with { |name| ::JbuilderTemplate.instance_method(name).source_location&.first }
          files.reject { |_, file| file&.start_with?(home) }
        end

        def refuse(name, message)
          Template.define_method(name) { |*| ::Kernel.raise ::NotImplementedError, message }
        end
      end
    end
  end
end

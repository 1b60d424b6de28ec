# frozen_string_literal: true

module Props
  # Tells ActiveRecord's classes and objects from others, without loading ActiveRecord.
  # @api private
  module Models
    class << self
      # Until a model has been loaded, naming ActiveRecord::Base would load it.
      def model?(type) = type.respond_to?(:attribute_types) && defined?(::ActiveRecord) && type < ::ActiveRecord::Base

      def relation?(items) = defined?(::ActiveRecord::Relation) ? items.is_a?(::ActiveRecord::Relation) : false
    end
  end
end

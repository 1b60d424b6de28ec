# frozen_string_literal: true

module Props
  # The models that the application itself defines. They must have been loaded.
  # @api private
  module ApplicationModels
    FRAMEWORK = /\A(Active(Record|Storage)|Action(Mailbox|Text)|Solid(Cable|Cache|Queue))::|\AHABTM_/

    def self.all
      return [] unless defined?(::ActiveRecord::Base)

      named = ::ActiveRecord::Base.descendants.select(&:name)
      named.reject { |model| model.abstract_class? || model.name.match?(FRAMEWORK) }.sort_by(&:name)
    end

    def self.association_names = all.flat_map(&:reflect_on_all_associations).map { |reflection| reflection.name.to_s }
  end
end

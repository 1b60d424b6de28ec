# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../../../rails/active_record/models"
require_relative "../code/classes"
require_relative "../code/reflection"
require_relative "../error"
require_relative "../model/value"

module Props
  module Types
    # The application's models, and what the database promises about them.
    # @api private
    class Database
      # These decide which names of classes a table may hold.
      NAMING = %i[find_sti_class sti_class_for sti_name discriminate_class_for_record].freeze

      # +warnings+ has a message for each model whose own database cannot be asked.
      attr_reader :warnings

      def initialize(files)
        @warnings = []
        @files = files
        @stored = {}
        @foreign_keys = {}
        @families = {}
        @named = {}
      end

      # Whether +type+ is a model with a table. Raises Error::NoDatabase if that cannot be asked.
      def stored?(type)
        @stored.fetch(type) { @stored[type] = model?(type) && !type.abstract_class? && table?(type) }
      end

      # The model that a variable called +name+ is likely to hold, in a view of the folder +folder+.
      def model_named(name, folder)
        return unless defined?(::ActiveRecord) && name.match?(/\A[a-z]\w*\z/)

        @named.fetch([name, folder]) do
          model = in_namespaces(name.camelize, folder.split("/")) || only_model_named(name.camelize)
          @named[[name, folder]] = (model if model && stored?(model))
        end
      end

      # The classes that a record of +model+ may have, with their readers defined.
      def family(model)
        @families[model] ||= begin
          types = model.columns_hash.key?(model.inheritance_column) ? @files.family(model) : [model]
          types.each { |type| ModelSchema.define_readers(type) }
        end
      end

      # What the `type` column of such a record holds, or nil if that is not only the names of classes. A record of
      # the base class may have none.
      def class_names(model)
        types = family(model)
        return unless plainly_named?(model) && types.all? { |it| Reflection.stock?(it.singleton_class, *NAMING) }

        names = types.reject(&:abstract_class?).flat_map { |type| Value.literal(type.sti_name) }.uniq
        may_lack = model.descends_from_active_record? && model.columns_hash[model.inheritance_column].null
        may_lack ? Value.optional(names) : names
      end

      # Whether a `belongs_to` always finds a record: it is required, or a constraint proves that its row is there.
      def always_present?(model, association)
        column = model.columns_hash[association.foreign_key.to_s]
        target = association.klass
        return false if column.nil? || column.null || association.scope || ModelSchema.default_scope?(target)

        required?(model, association) || (target.descends_from_active_record? && constrained?(model, association))
      end

      private

      def model?(type) = type.is_a?(Class) && Models.model?(type)

      def table?(model)
        model.table_exists? || (main?(model) && model.connection_pool.with_connection { expect_tables(_1) })
      rescue ::ActiveRecord::ConnectionNotEstablished, ::ActiveRecord::NoDatabaseError => e
        return without(model, e) unless main?(model)

        raise Error::NoDatabase, "Types come from the database's schema, and there is no database: #{e.message}"
      end

      def main?(model) = model.connection_specification_name == ::ActiveRecord::Base.name

      # An action may use a database that no view needs.
      def without(model, error)
        warnings << "Types do without #{model.name}, whose database cannot be reached: #{error.message}"
        false
      end

      def expect_tables(connection)
        return false if (connection.data_sources - %w[schema_migrations ar_internal_metadata]).any?

        raise Error::NoDatabase, "Types come from the database's schema, and the database has no tables. " \
                                 "Run bin/rails db:prepare."
      end

      def plainly_named?(model)
        family(model.base_class).many? && ModelSchema.kind(model.type_for_attribute(model.inheritance_column)) == :text
      end

      # Rails gives its own validation this message, and may give it a condition that only spares a query.
      def required?(model, association)
        model.validators_on(association.name).any? do |validator|
          options = validator.options
          validator.kind == :presence && (options[:message] == :required || options.except(:message).empty?)
        end
      end

      def constrained?(model, association)
        wanted = [association.foreign_key, association.klass.table_name, association.association_primary_key]
        foreign_keys(model).include?(wanted.map(&:to_s))
      end

      def foreign_keys(model)
        @foreign_keys[model] ||= model.connection_pool.with_connection do |connection|
          connection.foreign_keys(model.table_name).select(&:validate?).map { [_1.column, _1.to_table, _1.primary_key] }
        end
      end

      def in_namespaces(name, folders)
        folders.size.downto(0).each do |depth|
          namespace = folders.first(depth).map(&:camelize)
          type = Classes.find([*namespace, name].join("::")) if namespace.all?(/\A[A-Z]\w*\z/)
          return type if model?(type)
        end
        nil
      end

      # Rails' own models, such as ActiveStorage::Attachment, have names that are too common to go by.
      def only_model_named(name)
        @by_last_name ||= ::ActiveRecord::Base.descendants.select { current?(_1) }.group_by { _1.name.demodulize }
        found = @by_last_name.fetch(name, []).reject { |model| model.name.match?(/\A(Active|Action)[A-Z]\w+::/) }
        found.first if found.one?
      end

      def current?(model) = !model.name&.include?("HABTM_") && Classes.current?(model)
    end
  end
end

# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../../../rails/active_record/models"
require_relative "../code/classes"
require_relative "../error"

module Props
  module Types
    # The application's models, and what the database promises about them.
    # @api private
    class Database
      def initialize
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
          subclasses = model.columns_hash.key?(model.inheritance_column) ? model.descendants : []
          [model, *subclasses.select { |it| current?(it) }.sort_by(&:name)].each { |it| ModelSchema.define_readers(it) }
        end
      end

      # Whether a `belongs_to` always finds a record. A validation does not promise that, but a constraint does.
      def always_present?(model, association)
        column = model.columns_hash[association.foreign_key.to_s]
        return false if column.nil? || column.null || association.scope || ModelSchema.default_scope?(association.klass)

        association.klass.descends_from_active_record? && foreign_keys(model).include?(column.name)
      end

      private

      def model?(type) = type.is_a?(Class) && Models.model?(type)

      def table?(model)
        model.table_exists? || model.connection_pool.with_connection { |connection| expect_tables(connection) }
      rescue ::ActiveRecord::ConnectionNotEstablished, ::ActiveRecord::NoDatabaseError => e
        raise Error::NoDatabase, "Types come from the database's schema, and there is no database: #{e.message}"
      end

      def expect_tables(connection)
        return false if (connection.data_sources - %w[schema_migrations ar_internal_metadata]).any?

        raise Error::NoDatabase, "Types come from the database's schema, and the database has no tables. " \
                                 "Run bin/rails db:prepare."
      end

      def foreign_keys(model)
        @foreign_keys[model] ||= model.connection_pool.with_connection do |connection|
          connection.foreign_keys(model.table_name).select(&:validate?).map(&:column)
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

      # A class from before a reload may still be among the descendants.
      def current?(model) = model.name && !model.name.include?("HABTM_") && Classes.find(model.name).equal?(model)
    end
  end
end

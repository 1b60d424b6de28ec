# frozen_string_literal: true

require "set"
require_relative "../../../log"
require_relative "../../../rails/active_record/models"
require_relative "../../../stock/libraries"
require_relative "../error"
require_relative "../model/value"
require_relative "annotation"
require_relative "classes"
require_relative "rbs_parser"
require_relative "signature_folder"

module Props
  module Types
    # The types that the application declares: in a view's comments, above a method, and in its `sig/` folder.
    #
    # A signature was perhaps written for another tool. So one that cannot be used is a warning, and the method's code
    # is read in its place.
    # @api private
    class Signatures
      # `type theme = { color: String }`. +value+ is without nil, and may hold this very type.
      class Alias
        attr_reader :name, :path
        attr_accessor :value, :is_optional

        def initialize(name, path)
          @name = name
          @path = path
          @value = []
        end

        def inspect = "#<#{self.class} #{name}>"
      end

      attr_reader :warnings

      def initialize(database, files)
        @database = database
        @files = files
        @warnings = Set.new
        @returned = {}
        @aliases = {}
      end

      # The Value of a type in a view's comment. Raises Error if it has none.
      def comment(text) = Annotation.new(self).value(RbsParser.type(text))

      # The Value that +method+ is declared to give an instance of +type+, or nil. +entry+ is its code, or nil. An
      # override with no signature of its own may give something else, so that of the method behind it does not count.
      def returned(method, entry, type)
        key = [method.owner, method.name, type]
        @returned.fetch(key) { @returned[key] = (above(entry) if entry) || in_folder(method, type) }
      end

      # The Value of the alias +name+, as seen from inside +nesting+.
      def named(name, nesting)
        names = name.start_with?("::") ? [name[2..]] : [*nesting.map { |type| "#{type.name}::#{name}" }, name]
        found = names.find { |it| folder.aliases.key?(it) } or raise Error, "there is no type named #{name}"
        type = @aliases[found] || read_alias(found, folder.aliases[found])
        return Value::UNKNOWN if type.value == Value::UNKNOWN

        type.is_optional ? [Value::Named.new(type), Value::NULL] : [Value::Named.new(type)]
      end

      # The Value of an instance of +type+, or nil if nothing could be known of one.
      def instance_of(type)
        return [Value::Record.new(type, :stored)] if @database.stored?(type)

        is_declared = type.is_a?(Class) && folder.returns.each_key.any? { |key| key.start_with?("#{type.name}#") }
        [Value::Instance.new(type, nil)] if is_declared || (@files.own_class?(type) && !Models.model?(type))
      end

      private

      def folder
        @folder ||= SignatureFolder.new(File.join(::Rails.root.to_s, "sig")) { |message| warnings << message }
      end

      def read_alias(name, declared)
        type = @aliases[name] = Alias.new(name, declared.path)
        value = in_declaration(declared) || Value::UNKNOWN
        value = Value::UNKNOWN if circular?(value, type)
        type.is_optional = value.include?(Value::NULL)
        type.value = Value.present(value)
        type
      end

      def circular?(value, type) = value.grep(Value::Named).any? { _1.type == type || circular?(_1.type.value, type) }

      def in_folder(method, type)
        return if folder.returns.empty?

        ancestors = type.ancestors
        owners = ancestors.first((ancestors.index(method.owner) || -1) + 1) | [method.owner]
        declared = owners.lazy.filter_map { |owner| folder.returns[title(owner, method.name)] }.first
        in_declaration(declared) if declared
      end

      def title(owner, name) = Libraries.title(owner).then { |it| it.end_with?(".") ? "#{it}#{name}" : "#{it}##{name}" }

      def in_declaration(declared)
        nesting = declared.namespace.filter_map { |name| Classes.find(name) }
        usable(declared.path, declared.line, nesting) { declared.types }
      end

      # `#: () -> String`, which may go on in lines that start with `#|`, or `attr_reader :name #: String`.
      def above(entry)
        line = entry.node.line
        comments = entry.file.comments
        usable(entry.file.path, line, entry.nesting) do
          next attribute_types(comments.at(line), comments.above(line).last) if entry.macro?

          text = comments.above(line).grep(/\A#[:|](?!\w+:)/).join(" ").gsub("#|", "")
          text.split("#:").drop(1).flat_map { |form| RbsParser.returned(form.strip) }
        end
      end

      def attribute_types(*comments) = comments.grep(/\A#: /).first(1).map { |it| RbsParser.type(it[2..].strip) }

      # A stub that says `untyped` says nothing, where `top` says that the value may be anything.
      def usable(path, line, nesting)
        annotation = Annotation.new(self, nesting)
        types = yield
        Value.union(*types.map { |type| annotation.value(type) }) unless types.all? { |type| type.to_s == "untyped" }
      rescue Error::NoDatabase
        raise
      rescue Annotation::Untyped
        nil
      rescue Error => e
        warnings << "#{Log.short_path(path)}:#{line}: The signature is not used: #{e.message}."
        nil
      end
    end
  end
end

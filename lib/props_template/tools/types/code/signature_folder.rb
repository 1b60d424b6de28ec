# frozen_string_literal: true

require_relative "../../../log"
require_relative "../error"
require_relative "rbs_parser"

module Props
  module Types
    # What the `.rbs` files in the application's `sig/` folder declare.
    # @api private
    class SignatureFolder
      # +types+ are RBS's. +namespace+ has the names of the modules around them, from the innermost.
      Declared = Struct.new(:types, :namespace, :path, :line)

      # rbs_rails writes these from the schema, which says more when it is read directly.
      GENERATED = "rbs_rails/"

      # +returns+ is by "Post#label" or "Post.label", and +aliases+ is by whole name, such as "Post::state".
      attr_reader :returns, :aliases

      # The block is given a message for each file that cannot be read.
      def initialize(folder)
        @returns = {}
        @aliases = {}
        Dir.glob("**/*.rbs", base: folder).sort.reject { |name| name.start_with?(GENERATED) }.each do |name|
          path = File.join(folder, name)
          RbsParser.declarations(File.read(path, encoding: Encoding::UTF_8).scrub).each { |it| add(it, [], path) }
        rescue Error => e
          yield "#{Log.short_path(path)}: The signatures cannot be read: #{e.message}."
        end
      end

      private

      def add(node, namespace, path)
        declared = ->(types) { Declared.new(types, namespace, path, node.location.start_line) }
        case node.class.name.demodulize
        when "Class", "Module" then node.members.each { |it| add(it, [whole_name(node, namespace), *namespace], path) }
        when "Alias", "TypeAlias" then add_alias(node, namespace, declared)
        when "MethodDefinition" then add_method(node, namespace, declared.call(RbsParser.returned_by(node)))
        when "AttrReader", "AttrAccessor" then add_method(node, namespace, declared.call([node.type]))
        end
      end

      # The alias of a method has the same name as that of a type has in older versions.
      def add_alias(node, namespace, declared)
        aliases[whole_name(node, namespace)] = declared.call([node.type]) if node.respond_to?(:type)
      end

      def add_method(node, namespace, declared)
        marks = { instance: %w[#], singleton: %w[.] }.fetch(node.kind, %w[# .])
        marks.each { |mark| returns["#{namespace.first}#{mark}#{node.name}"] = declared }
      end

      def whole_name(node, namespace)
        name = node.name.to_s
        name.start_with?("::") ? name.delete_prefix("::") : [*namespace.first, name].join("::")
      end
    end
  end
end

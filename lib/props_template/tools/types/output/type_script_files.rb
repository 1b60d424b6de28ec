# frozen_string_literal: true

require "json"
require_relative "output"
require_relative "type_script"

module Props
  module Types
    # The text of the TypeScript files: one for each view, partial and named type, and an index.
    # @api private
    class TypeScriptFiles
      def initialize(definitions, names)
        @definitions = definitions
        @names = names
        @by_file = definitions.group_by { |definition| key(definition) }
      end

      # By their names.
      def to_h = groups.to_h { |group| ["#{home(group.first)}.ts", file(group)] }.merge("index.ts" => index)

      private

      def key(definition) = [definition.file.name, definition.role == :declared ? 1 : 0]

      def groups = @by_file.sort_by(&:first).map(&:last)

      # The file that holds +definition+ is named for the first type of its view.
      def home(definition) = @names[@by_file.fetch(key(definition)).first]

      def file(group)
        emitter = TypeScript.new(@names)
        types = group.map { |it| "/** #{about(it)} */\nexport type #{@names[it]} = #{emitter.type(it.shape)};" }
        text(statements("import", emitter.referred - group), *types)
      end

      def about(definition)
        name = definition.file.name.gsub("*/", "")
        { page: "The response of #{name}, with its layout.", declared: "The type #{name} of the signatures." }
          .fetch(definition.role, "What #{name} writes.")
      end

      def statements(verb, definitions)
        definitions.group_by { |it| home(it) }.sort.map do |file, group|
          "#{verb} type { #{group.map { |it| @names[it] }.sort.join(", ")} } from \"./#{file}.js\";"
        end.join("\n")
      end

      def index
        views = groups.map(&:last).reject { |it| it.file.partial? || it.role == :declared }
        entries = views.map { |it| "  #{::JSON.generate(it.file.name)}: #{@names[it]};\n" }
        text(statements("import", views), statements("export", @definitions),
             "/** The response of each view, by its name. */\nexport type Views = {\n#{entries.join}};")
      end

      def text(*parts) = "#{["// #{Output::MARK}", *parts].reject(&:empty?).join("\n\n")}\n"
    end
  end
end

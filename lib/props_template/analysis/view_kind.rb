# frozen_string_literal: true

require_relative "../rails/action_view/internals"

module Props
  # Tells which of our handlers a template has, whether or not the one for Jbuilder views is loaded.
  # @api private
  module ViewKind
    # By handler.
    DIALECTS = {}.compare_by_identity

    class << self
      # +dialect+ is :props or :jbuilder.
      def register(handler, dialect) = DIALECTS[handler] = dialect

      def dialects = DIALECTS.values

      # nil for a template of any other handler, and for what is no template.
      def dialect(template) = (DIALECTS[template.handler] if template.respond_to?(:handler))

      def props?(template) = dialect(template) == :props

      def jbuilder?(template) = dialect(template) == :jbuilder

      def ours?(template) = !dialect(template).nil?

      # Whether rendering +template+ now would start a document, and not add to an open one.
      def starts_document?(template, view, locals)
        jbuilder?(template) ? !locals.key?(:json) : props?(template) && !view.instance_variable_get(:@__json)
      end

      # The page among the templates that one document rendered. A layout comes before it.
      def page(templates)
        first, *others = templates
        (others.find { |it| !partial?(it.identifier) } if first.virtual_path&.start_with?("layouts/")) || first
      end

      def partial?(file) = File.basename(file).start_with?("_")

      # The application's view files with one of these extensions, each with its path from the folder that holds it.
      def files(extensions)
        controllers = [ActionController::Base, ActionController::API].flat_map { |base| [base, *base.descendants] }
        resolvers = controllers.flat_map { |type| type.try(:view_paths).to_a }
        folders = resolvers.filter_map { |resolver| Internals.folder(resolver) }
        folders.uniq.each_with_object({}) do |folder, found|
          Dir.glob("**/*.{#{extensions.join(",")}}", base: folder).each { |name| found[File.join(folder, name)] = name }
        end
      end
    end
  end
end

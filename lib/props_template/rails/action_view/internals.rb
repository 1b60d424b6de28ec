# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # The parts of Action View that are not public API, each behind a name of ours. Where a Rails lacks one, the
  # answer is nil or comes from public API.
  # @api private
  module Internals
    VARIABLE = /\A[a-z_]\w*\z/
    RESERVED = %w[
      alias and begin break case class def defined do else elsif end ensure false for if in module next nil not or
      redo rescue retry return self super then true undef unless until when while yield __FILE__ __LINE__ __ENCODING__
    ].freeze

    class << self
      # The variables that +template+ starts with.
      def local_names(template)
        strict = strict_locals(template)
        names = strict ? strict.scan(/(?:\A|,)\s*(\w+):/).flatten : template.try(:locals).to_a.map(&:to_s)
        (names.grep(VARIABLE) - RESERVED) | %w[local_assigns output_buffer]
      end

      # Whether +template+ may be given the local +name+. One with strict locals takes only those that it declares.
      def takes_local?(template, name)
        strict = strict_locals(template)
        strict.nil? || strict.match?(/\*\*(?!nil\b)/) || local_names(template).include?(name.name)
      end

      # Raises ActionView::MissingTemplate if there is none.
      def find_partial(lookup, name, prefixes, local_names, details)
        lookup.public_send(lookup.respond_to?(:find!) ? :find! : :find, name, prefixes, true, local_names, details)
      end

      # A JSON template, read afresh, or nil.
      def find_uncached(lookup, name, prefixes, partial)
        lookup.disable_cache { lookup.find_all(name, prefixes, partial, [], formats: [:json]).first }
      end

      # What +lookup+ finds templates in.
      def resolvers(lookup) = lookup.view_paths.paths

      # nil for a resolver that keeps its templates elsewhere.
      def folder(resolver) = resolver.try(:path).presence

      # The object behind a partial's `item_iteration`. Rails defines its class with the collection renderer.
      def iteration(size) = ActionView::CollectionRenderer.then { ActionView::PartialIteration.new(size) }

      def next_item(iteration) = iteration.iterate!

      # An object that is the same for as long as the formats, locale and variants of +lookup+ are, or nil.
      def lookup_state(lookup) = (lookup.details_key if lookup.respond_to?(:details_key))

      # A Hash that Rails empties when it reloads views.
      def digest_cache(lookup) = lookup.digest_cache

      # The same Hash, which is apart for each set of formats, locale and variants. nil while +lookup+ caches nothing.
      def lookup_memory(lookup) = (lookup.digest_cache if lookup.cache)

      # The template whose code is running in +view+.
      def current_template(view) = view.instance_variable_get(:@current_template)

      # Whether the application adds parts of its own to the cache keys of +view+, which may change at any time.
      def dynamic_cache_keys?(view)
        controller = view.controller
        controller.try(:fragment_cache_keys).present? || controller.try(:_view_cache_dependencies).present?
      end

      # The extensions that +template+'s handler is registered for.
      def extensions(template)
        ActionView::Template::Handlers.extensions.select { |extension| handler(extension).equal?(template.handler) }
      end

      # nil for an extension that has none of its own.
      def handler(extension)
        return unless ActionView::Template::Handlers.extensions.include?(extension.to_sym)

        ActionView::Template.handler_for_extension(extension)
      end

      # The method of +view+ that runs +template+.
      def compiled_method(template, view)
        template.__send__(:compile!, view)
        view.method(template.__send__(:method_name))
      end

      private

      # The parameters in the template's `locals:` comment, as text, or nil.
      def strict_locals(template) = (template.instance_variable_get(:@strict_locals) if template.try(:strict_locals?))
    end
  end
end

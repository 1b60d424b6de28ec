# frozen_string_literal: true

require_relative "../document/field_choice"
require_relative "../document/fields"
require_relative "../errors"
require_relative "../json_text"
require_relative "../mistakes"
require_relative "inertia_mark"
require_relative "root_document"

module Props
  # Runs a view once for an InertiaVisit, and gives the Hash of props that inertia-rails takes.
  # @api private
  class InertiaPage
    # The page that +view+ is rendering, or nil.
    def self.of(view) = view.instance_variable_get(:@_props_inertia_page)

    def initialize(view, visit)
      @view = view
      @visit = visit
      @marks = Hash.new { |marks, path| marks[path] = InertiaMark.new(path) }
      @deferred_nodes = []
      @document = nil
      view.instance_variable_set(:@_props_inertia_page, self)
    end

    # +options+ name the view, as for `render`.
    def props(options)
      @name = options[:template]
      props = JsonText.parse(render(options))
      raise ArgumentError, "#{@name} must write an object, whose keys are Inertia's props" unless props.is_a?(Hash)

      @deferred_nodes.each { |node| mark_deferred(props, node) }
      refuse_nested_marks
      @marks.each_value { |mark| wrap(props, mark) }
      props.symbolize_keys
    end

    # `inertia_props`. The view is running, so this changes the choice of fields under it.
    def declare(keywords)
      choice = FieldChoice.of(@view)
      document = @document || choice.document
      raise StateError, "inertia_props must come first in its view, before any key or block" if started?(document)

      InertiaMark.read(keywords) { |path, kind, options| @marks[path].add(kind, options) }
      choice.fields = @visit.fields(@marks.values)
      document&.choose(choice.fields.native)
    end

    private

    def render(options)
      options = options.merge(formats: [:json], **Fields.render_options(@visit.fields([])))
      RootDocument.render(@view, options) do |document, run_view|
        @document = document
        document.disable_deferments if @visit.partial?
        run_view.call
        @deferred_nodes = document.deferred_with_groups
      end
    end

    def started?(document) = document && !(document.node_empty? && document.traveled_path.empty?)

    def mark_deferred(props, node)
      mark = @marks[prop_path(props, node[:path])]
      return if mark.lazy?

      node[:type] == "manual" ? mark.add(:optional, {}) : mark.add(:defer, node.slice(:group))
    end

    # The client replaces an array as a whole, so nothing inside one can be a prop.
    def prop_path(props, path)
      keys = path.split(".")
      outer = keys.take(keys.each_index.find { |count| !holder(props, keys.take(count + 1)) } || keys.size).join(".")
      raise ArgumentError, "Inertia has no name for the deferred node at #{path.inspect} of #{@name}" if outer.empty?
      return path if outer == path

      Mistakes.report("Inertia cannot defer a part of #{outer}, so it defers it all. Defer #{outer} itself.", @name)
      outer
    end

    # The Hash that has the last of +keys+, or nil.
    def holder(props, keys)
      parent = parent(props, keys)
      parent if parent.is_a?(Hash) && parent.key?(keys.last)
    end

    # What is found on the way to the last of +keys+. The way ends at anything but a Hash.
    def parent(props, keys) = keys[...-1].reduce(props) { |node, key| node.is_a?(Hash) ? node[key] : node }

    # inertia-rails does not look for props inside the value of another.
    def refuse_nested_marks
      @marks.keys.permutation(2) do |outer, inner|
        next unless inner.start_with?("#{outer}.")

        raise ArgumentError, "#{inner} is inside #{outer} in #{@name}, and only one of them can be a special prop"
      end
    end

    # A prop that is withheld has no value, but the client must still be told of it.
    def wrap(props, mark)
      *, key = keys = mark.path.split(".")
      parent = parent(props, keys)
      raise ArgumentError, "#{mark.path} of #{@name} is inside an array, so it is no prop" if parent.is_a?(Array)
      return unless parent.is_a?(Hash)

      expect_spelling(parent, key, mark)
      parent[key] = mark.prop(parent[key]) if parent.key?(key) || @visit.withholds?(mark)
    end

    # Under a key format, a misspelled prop would be sent at once, and announced under another name.
    def expect_spelling(parent, key, mark)
      written = (parent.each_key.find { |other| other.underscore == key.underscore } unless parent.key?(key))
      raise ArgumentError, "#{mark.path} of #{@name} is written as #{written}, so name it that way" if written
    end
  end
end

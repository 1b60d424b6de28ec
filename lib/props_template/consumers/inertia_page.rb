# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../document/field_choice"
require_relative "../document/fields"
require_relative "../errors"
require_relative "../json_text"
require_relative "../mistakes"
require_relative "inertia_mark"
require_relative "inertia_props"
require_relative "root_document"

module Props
  # Runs a view once for an InertiaVisit, and gives the Hash of props that its author would have written by hand.
  #
  #   inertia_props defer: :stats
  #   json.title { ... }
  #   json.stats { json.open 3 }
  #
  # For a reload of `stats`, that is `{title: <skipped>, stats: InertiaRails.defer { {"open" => 3} }}`. The skipped key
  # is there because inertia-rails goes by the keys, as when it merges shared props.
  # @api private
  class InertiaPage
    # The page that +view+ is rendering, or nil.
    def self.of(view) = view.instance_variable_get(:@_props_inertia_page)

    def initialize(view, visit)
      @view = view
      @visit = visit
      @fields = visit.fields([])
      @marks = Hash.new { |marks, path| marks[path] = InertiaMark.new(path) }
      @deferred_nodes = []
      @document = @keys = nil
      view.instance_variable_set(:@_props_inertia_page, self)
    end

    # +options+ name the view, as for `render`.
    def props(options)
      @name = options[:template]
      props = InertiaProps.new(JsonText.parse(render(options)), @name)
      @fields.native.reached.each { |path, reach| add_unwritten(props, path, reach) }
      @deferred_nodes.each { |node| mark_deferred(props, node) }
      refuse_nested_marks
      @marks.each_value { |mark| props.wrap(mark) }
      props.to_h
    end

    # `inertia_props`. The view is running, so this changes the choice of fields under it.
    def declare(keywords)
      choice = FieldChoice.of(@view)
      document = @document || choice.document
      raise StateError, "inertia_props must come first in its view, before any key or block" if started?(document)

      InertiaMark.read(keywords) { |path, kind, options| @marks[path].add(kind, options) }
      @keys = choice.keys
      choice.fields = @fields = @visit.fields(@marks.values)
      choice.rescuer = ->(path, error) { @marks.key?(path) && @marks[path].take_error(error) }
      document&.choose(@fields.native)
    end

    private

    def render(options)
      RootDocument.render(@view, options.merge(formats: [:json], **Fields.render_options(@fields))) do |document, run|
        @document = document
        write_deferred_nodes if @visit.partial?
        run.call
        @deferred_nodes.concat(document.deferred_with_groups)
      end
    end

    # A deferred node is still a special prop, and so is whole even if a path ends inside it. A hit would hide that.
    def write_deferred_nodes
      FieldChoice.of(@view).needs_run = :choosing?.to_proc if @visit.depth > 1
      @document.disable_deferments
      @document.on_undeferred(@visit.depth) do |path, type|
        outer = [*@marks.keys, *@deferred_nodes.pluck(:path)]
        @deferred_nodes << { path:, type: } if outer.none? { |other| path.start_with?("#{other}.") }
        @document.choose_all
      end
    end

    def started?(document) = document && !(document.node_empty? && document.traveled_path.empty? && none_reached?)

    def none_reached? = @fields.native.reached.empty?

    # The client waits for a prop that was announced, so one that was blank or nil is sent as such.
    def add_unwritten(props, path, reach)
      mark = @marks.fetch(path.join("."), nil)
      if reach == :skipped then props.skip(path)
      elsif mark&.lazy? then props.default(path, reach == :block ? blank_at(path) : nil)
      end
    end

    def blank_at(path) = @keys.list?(path) { |step, key| step.underscore == key.underscore } ? [] : {}

    def mark_deferred(props, node)
      mark = @marks[prop_path(props, node[:path])]
      return if mark.lazy?

      node[:type] == "manual" ? mark.add(:optional, {}) : mark.add(:defer, node.slice(:group))
    end

    # The client replaces an array as a whole, so nothing inside one can be a prop.
    def prop_path(props, path)
      outer = props.outside_arrays(path)
      raise BadArgument, "Inertia has no name for the deferred node at #{path.inspect} of #{@name}" if outer.empty?
      return path if outer == path

      Mistakes.report("Inertia cannot defer a part of #{outer}, so it defers it all. Defer #{outer} itself.", @name)
      outer
    end

    # inertia-rails does not look for props inside the value of another.
    def refuse_nested_marks
      @marks.keys.permutation(2) do |outer, inner|
        next unless inner.start_with?("#{outer}.")

        raise BadArgument, "#{inner} is inside #{outer} in #{@name}, and only one of them can be a special prop"
      end
    end
  end
end

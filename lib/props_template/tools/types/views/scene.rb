# frozen_string_literal: true

require_relative "../code/classes"
require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/state"
require_relative "../model/value"
require_relative "../walking/flow"
require_relative "view_host"

module Props
  module Types
    # One view as one controller renders it, with its partials and its layout.
    # @api private
    class Scene
      # +files+ has the view in each locale and variant. +variables+ are those that it starts with.
      def initialize(application, lookup, files, variables)
        @application = application
        @lookup = lookup
        @files = files
        @variables = variables
        @yielded_style = nil
        @is_in_page = false
      end

      def calls = @application.calls

      def dialect(name, flow) = @application.dialect(name, flow, self)

      # The shape of the whole response inside +layouts+. It is Shape::NEVER if the view does not fit in them.
      def in_layouts(layouts) = Shape.union(*layouts.map { |layout| document(layout, @variables) })

      # The shape of what the view itself writes. After `in_layouts`, that is in the style of the layout.
      def own
        styles = @files.index_with { |file| @yielded_style if file.dialect == :props }
        in_page { Shape.union(*styles.map { |file, style| document(file, @variables, style) }) }
      end

      # Writes the partial that the Value +name+ names into +flow+. The block is called if it cannot be followed.
      def partial(flow, name, locals, dialect, place, &unknown)
        files = name.map { |option| partials(Value.text([option]), dialect) }
        return yield if files.empty? || files.any?(&:empty?)

        variables = locals.transform_keys(&:to_s)
        write(flow, files.flatten, unknown) { |file| enter(flow, file, variables, dialect, place) }
      end

      # The same for the view, at a layout's `yield`. A file that yields may itself be taken for the view.
      def page(flow, place, &unknown)
        @application.runs.use_controller
        return yield if @is_in_page

        @yielded_style = @yielded_style&.join(flow.state.style) || flow.state.style
        locals = @variables.reject { |name, _| name.start_with?("@") }
        in_page { write(flow, @files, unknown) { |file| enter(flow, file, locals, :props, place) } }
      end

      def record_partial(path) = @lookup.record_partial(path).tap { @application.runs.use_controller }

      # The attributes that the helper +name+ is likely to list.
      def listed_attributes(name) = attribute_list(name).names.map(&:to_s)

      # The Value of one of the application's helpers. A folder with no controller has the helpers of all.
      def helper(name, arguments)
        return Value::UNKNOWN unless calls.helpers.own?(name)

        @application.runs.use_controller
        value = calls.helpers.own(@lookup.controller || Classes.find("ApplicationController"), name, arguments)
        value == Value::UNKNOWN && arguments.empty? ? listed(attribute_list(name)) : value
      end

      private

      def attribute_list(name)
        @application.runs.use_controller
        @application.attribute_lists.list(@lookup.controller, name)
      end

      def listed(list)
        return Value.tuple(list.names.map { |name| Value.literal(name) }) if list.is_fixed

        list.names.any? ? Value.list(Value::STRING) : Value::UNKNOWN
      end

      def in_page
        @is_in_page = true
        yield
      ensure
        @is_in_page = false
      end

      def partials(name, dialect)
        @application.runs.use_controller unless name&.include?("/")
        name ? @lookup.partials(name, dialect) : []
      end

      def write(flow, files, unknown)
        flow.either(*files.map { |file| -> { (yield(file) || unknown.call).then { [] } } }) if flow.state.reached?
      end

      def document(file, variables, style = nil)
        return Shape::UNKNOWN unless file.dialect

        state = run(file, start(Shape::BLANK, style || @application.style(file.dialect), variables))
        state ? Content.closed(state.content) : Shape::UNKNOWN
      end

      def start(content, style, variables) = State.new(content, style, variables.merge("json" => Value::BUILDER), [])

      # A file of the other dialect is a document of its own. Gives nil for one that cannot be followed.
      def enter(flow, file, locals, dialect, place)
        state = flow.state
        variables = state.shared_variables.merge(locals)
        unless file.dialect == dialect
          written = document(file, variables)
          return flow.change(content: Content.merge(state.content, written, place, deeply: dialect == :jbuilder))
        end

        after = run(file, start(state.content, state.style, variables)) or return
        leave(flow, after)
      end

      # A partial that raises may have written any of its keys.
      def leave(flow, after)
        flow.change(content: Shape.join(*Shape.expanded(after.content), Shape::EMPTY)) if flow.attempting?
        before = flow.state.shared_variables
        changed = after.shared_variables.reject { |name, value| before[name] == value }
        changed.each { |name, value| flow.assign(name, value) }
        flow.change(content: after.content, style: after.style)
      end

      def run(file, entry)
        source = @application.source(file) or return
        walk = -> { ViewHost.new(source, Flow.new(entry), self).run }
        file.partial? ? @application.runs.call(file, entry, @lookup, &walk) : walk.call
      end
    end
  end
end

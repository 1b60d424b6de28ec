# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/state"
require_relative "../model/value"
require_relative "../walking/flow"
require_relative "../walking/walker"

module Props
  module Types
    # One view as one controller renders it, with its partials and its layout.
    # @api private
    class Scene
      # +files+ has the view in each locale and variant.
      def initialize(application, lookup, files)
        @application = application
        @lookup = lookup
        @files = files
        @yielded_style = nil
      end

      def calls = @application.calls

      def helpers = @application.helpers

      def dialect(name, flow) = @application.dialect(name, flow, self)

      # The shape of the whole response inside +layouts+. It is Shape::NEVER if the view does not fit in them.
      def in_layouts(layouts) = Shape.union(*layouts.map { |layout| document(layout) })

      # The shape of what the view itself writes. After `in_layouts`, that is in the style of the layout.
      def own(variables = {})
        Shape.union(*@files.map { |file| document(file, variables, (@yielded_style if file.dialect == :props)) })
      end

      # Writes the partial that the Value +name+ names into +flow+. The block is called if it cannot be followed.
      def partial(flow, name, locals, dialect, place, &unknown)
        files = name.map { |option| partials(Value.text([option]), dialect) }
        return yield if files.empty? || files.any?(&:empty?)

        variables = locals.transform_keys(&:to_s)
        write(flow, files.flatten, unknown) { |file| enter(flow, file, variables, dialect, place) }
      end

      # The same for the view, at a layout's `yield`.
      def page(flow, place, &unknown)
        @application.runs.use_controller
        return yield if @files.any?(&:layout?)

        @yielded_style = @yielded_style&.join(flow.state.style) || flow.state.style
        write(flow, @files, unknown) { |file| enter(flow, file, {}, :props, place) }
      end

      def record_partial(path) = @lookup.record_partial(path).tap { @application.runs.use_controller }

      # The attributes that the helper +name+ is likely to list.
      def listed_attributes(name)
        @application.runs.use_controller
        @application.attribute_lists.names(@lookup.controller, name)
      end

      private

      def partials(name, dialect)
        @application.runs.use_controller unless name&.include?("/")
        name ? @lookup.partials(name, dialect) : []
      end

      def write(flow, files, unknown)
        flow.either(*files.map { |file| -> { (yield(file) || unknown.call).then { [] } } }) if flow.state.reached?
      end

      def document(file, variables = {}, style = nil)
        return Shape::UNKNOWN unless file.dialect

        state = run(file, start(Shape::BLANK, style || @application.style(file.dialect), variables))
        state ? Content.closed(state.content) : Shape::UNKNOWN
      end

      def start(content, style, variables) = State.new(content, style, variables.merge("json" => Value::BUILDER), [])

      # A file of the other dialect is a document of its own. Gives nil for one that cannot be followed.
      def enter(flow, file, locals, dialect, place)
        state = flow.state
        variables = shared_variables(state).merge(locals)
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
        state = flow.state
        changed = shared_variables(after).reject { |name, value| state.variables[name] == value }
        changed.each { |name, value| flow.assign(name, value) }
        flow.change(content: after.content, style: after.style)
      end

      def shared_variables(state) = state.variables.select { |name, _| name.start_with?("@") }

      def run(file, entry)
        source = @application.source(file) or return
        walk = -> { Walker.new(source, Flow.new(entry), self).run }
        file.partial? ? @application.runs.call(file, entry, @lookup, &walk) : walk.call
      end
    end
  end
end

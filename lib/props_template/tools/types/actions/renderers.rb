# frozen_string_literal: true

require_relative "../../../rails/action_dispatch/controllers"
require_relative "../../../rails/action_dispatch/route_table"
require_relative "../code/classes"
require_relative "../model/value"
require_relative "../views/lookup"

module Props
  module Types
    # Finds the actions that render a view, and so the variables that the view starts with.
    # @api private
    class Renderers
      # +folders+ are those of all views.
      def initialize(actions, files, folders)
        @actions = actions
        @files = files
        @folders = folders
        @lookups = {}
        @by_view = {}
      end

      def routes = @routes ||= RouteTable.all

      # The class that a route leads to, or nil.
      def controller(route) = controllers_by_path[route.controller]

      def lookup(controller) = @lookups[controller] ||= Lookup.of(controller, @folders)

      # The JSON files that +response+ of +action+ renders.
      def files(controller, action, response)
        return [] unless response.body == :view && response.name != :any

        lookup(controller).templates(response.name || action).select(&:dialect)
      end

      # What each variable holds in any render of the view +name+. One that is assigned on some ways through an action
      # is nil on the others. One that an action never assigns may come from a gem, so it is left out.
      def variables(name)
        all = responses_of(name).map(&:variables)
        all.map(&:keys).reduce(:&).to_a.index_with { |variable| Value.union(*all.map { settled(_1[variable]) }) }
      end

      # Whether an action names the view or partial +name+.
      def rendered?(name) = responses_of(name).any? { |response| response.name != :any }

      def summary(route) = @actions.summary(controller(route), route.action)

      def rescued(route) = @actions.rescued(controller(route))

      private

      # If the code leaves a variable no possible value, then other code has given it one.
      def settled(value) = value.map { |option| option == :unset ? Value::NULL : option }.presence || Value::UNKNOWN

      def responses_of(name) = controllers_of(name).flat_map { |controller| responses(controller, name) }

      def controllers_by_path
        @controllers_by_path ||= Controllers.all.select { |it| Classes.current?(it) }.sort_by(&:name)
                                            .index_by(&:controller_path)
      end

      # A view of another folder is named in full.
      def controllers_of(name)
        written = name.sub(%r{(?<=/)_(?=[^/]*\z)}, "")
        controllers_by_path.values.select do |controller|
          Controllers.prefixes(controller).include?(File.dirname(name)) ||
            files_of(controller).any? { |file| file.text.include?(written) }
        end
      end

      def files_of(controller) = (@files_of ||= {})[controller] ||= @files.of_classes([controller])

      # A controller with no routes, unless it is a base class, is taken to have an action for each of its views.
      def responses(controller, name)
        actions = routed_actions[controller.controller_path]
        return by_view(controller, actions).then { _1.fetch(name, []) + computed(controller, _1, name) } if actions
        return [] unless controller.controller_path == File.dirname(name) && controller.descendants.empty?

        index(controller, [File.basename(name)]).fetch(name, [])
      end

      def routed_actions
        @routed_actions ||= routes.group_by(&:controller).transform_values { |found| found.map(&:action).uniq }
      end

      def by_view(controller, actions) = @by_view[controller] ||= index(controller, actions)

      def index(controller, actions)
        pairs = actions.flat_map { |action| [action].product(@actions.summary(controller, action).responses) }
        pairs += actions.product(@actions.rescued(controller))
        grouped = pairs.group_by { |action, it| it.name == :any ? :any : files(controller, action, it).first&.name }
        grouped.transform_values { |found| found.map(&:last) }
      end

      # A computed name may be that of any view in the controller's folder.
      def computed(controller, index, name)
        controller.controller_path == File.dirname(name) ? index.fetch(:any, []) : []
      end
    end
  end
end

# frozen_string_literal: true

require "set"
require_relative "../../rails/action_dispatch/request_objects"
require_relative "../../rails/active_record/models"
require_relative "../../rails/active_record/record_states"
require_relative "../../variables"

module Props
  # What a view could read and change before its first render: its variables and locals, those of its controller,
  # `content_for`, the session, the flash, cookies, headers, and the records and presenters in those. Each later
  # render works on a copy of that, so the request ends as the first render left it.
  # @api private
  class ViewState
    # +variables+ has a Hash for each of the watched objects, and +tables+ one for the request's env and the headers.
    Contents = Struct.new(:variables, :tables, :locals)

    # An association that had not been loaded, which each render asks its owner for.
    Unloaded = Struct.new(:owner, :name)

    # The variables in which Rails keeps the request, the settings and the like. They are never copied.
    RAILS_OWN = "@_"

    def initialize(view, locals)
      @view = view
      @records = RecordStates.new
      request = view.controller.try(:request)
      @objects = [view, view.controller, view.view_flow, *(RequestObjects.of(request) if request)].compact
      @tables = [request&.env, view.controller.try(:response).try(:headers)].compact
      @before = copy_of(contents(locals)) { |value| remember(value) }
      @records.add_presenters(view.try(:assigns).to_h.values + locals.except(:json).values)
    end

    # Runs the block from that state, and then puts back the present one. The block gets the locals.
    def rewound
      present = contents({})
      @records.rewound do
        start = copy_of(@before) { |value| fresh(value) }
        assign(start)
        yield start.locals
      ensure
        assign(present)
      end
    end

    # The setting's own writer would change it for every request.
    def without_caching
      controller = @view.controller or return yield

      controller.define_singleton_method(:perform_caching) { false }
      begin
        yield
      ensure
        controller.singleton_class.remove_method(:perform_caching)
      end
    end

    private

    def contents(locals)
      Contents.new(@objects.map { |object| Variables.of(object) }, @tables.map { |table| table.to_hash.dup }, locals)
    end

    def assign(contents)
      @objects.zip(contents.variables) { |object, variables| Variables.assign(object, variables) }
      @tables.zip(contents.tables) { |table, content| table.replace(content) }
    end

    # The block gives what stands in the copy for a value that is no String and no container.
    def copy_of(contents, &other)
      copies = {}.compare_by_identity
      variables = contents.variables.map do |all|
        all.to_h { |name, value| [name, name.start_with?(RAILS_OWN) ? value : copy(value, copies, other)] }
      end
      tables = contents.tables.map { |table| copy(table, copies, other) }
      Contents.new(variables, tables, contents.locals.transform_values { |value| copy(value, copies, other) })
    end

    # A value that is met twice is copied once.
    def copy(value, copies, other)
      copies.fetch(value) do
        next copies[value] = other.call(value) unless value in Array | Hash | Set | String
        next value if String === value && value.frozen?

        twin = copies[value] = value.clone(freeze: false)
        copy_parts(twin) { |part| copy(part, copies, other) }
        value.frozen? ? twin.freeze : twin
      end
    end

    # Keys and the members of a Set keep their places. The block still meets them, because they may be records.
    def copy_parts(container, &)
      case container
      when Array then container.map!(&)
      when Hash then container.transform_values!(&).each_key(&)
      when Set then container.each(&)
      end
    end

    def remember(value)
      @records.add(value)
      return fresh(value) unless relation?(value) && value.is_a?(ActiveRecord::Associations::CollectionProxy)

      association = value.proxy_association
      association.loaded? ? value : Unloaded.new(association.owner, association.reflection.name)
    end

    # Each render loads a relation by itself.
    def fresh(value)
      return value.owner.association(value.name).reader if Unloaded === value

      relation?(value) && !value.loaded? ? value.clone : value
    end

    def relation?(value) = Kernel === value && Models.relation?(value)
  end
end

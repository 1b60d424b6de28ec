# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../rails/action_view/internals"
require_relative "../rails/action_view/listeners"
require_relative "../rails/action_view/renderer_hooks"

module Props
  # One partial for each item of a collection, in either dialect, with the one event that Rails sends for that.
  # @api private
  class PartialCollection
    EVENT = "render_collection.action_view"

    # +name+ and +details+ are the partial's, as the view gave them. +item_name+ is the local of each item.
    Call = Struct.new(:name, :details, :locals, :item_name)

    # With +counted+, the partial also gets Rails' counter and iteration. The block finds the template for some locals.
    def initialize(document, call, counted: false, &find)
      @partialer = document.partialer
      @call = call
      @count_names = counted ? count_names : []
      @find = find
      @rendered = 0
      @template = @compiled = @iteration = @hits = @given = @wanted_counts = nil
    end

    def template = @template ||= @find.call(@call.locals.keys | [@call.item_name, *@count_names])

    # Whether Rails' own renderer has to walk the collection, because another gem has a part in it.
    def hooked? = @partialer.hooked?

    # Yields +items+ and 0, for the block to call +render+ with each item. Through Rails' renderer it yields each item
    # alone with its index, unless they are +cached+ and so are needed together.
    def each_run(items, cached: false, &block)
      count_up_to(items.size) if @count_names.any?
      return each_hooked_run(items, cached, &block) if hooked?
      return yield items, 0 unless Listeners.for_view?(EVENT)

      instrument(items) { yield items, 0 }
    end

    # Starts the partial's counter and iteration, for +size+ items.
    def count_up_to(size) = @iteration = Internals.iteration(size)

    def count_hits(count) = @hits = @hits.to_i + count

    # A template may change its `local_assigns`. In a counted collection the next item sees that, as it does in Rails.
    def render(item)
      return render_as_given if @given

      locals = @iteration ? @call.locals : own_locals
      locals[@call.item_name] = item
      add_counts(locals) if @iteration
      @rendered += 1
      (@compiled ||= @partialer.compiled(template)).render(locals)
      Internals.next_item(@iteration) if @iteration
    end

    private

    # Copying an empty Hash takes a seventh of the time of a small partial.
    def own_locals = @call.locals.empty? ? {} : @call.locals.merge

    def count_names = [:"#{@call.item_name}_counter", :"#{@call.item_name}_iteration"]

    # Monitoring gems read the payload as the event starts. A collection that may be walked only once has its count
    # at the end.
    def instrument(items)
      size = items.size if items.is_a?(Array)
      payload = { identifier:, layout: nil, count: size }
      ActiveSupport::Notifications.instrument(EVENT, payload) do
        yield
      ensure
        payload[:count] ||= @rendered + @hits.to_i
        payload[:cache_hits] = @hits if @hits
      end
    end

    # A partial that is missing is an error only once an item needs it.
    def identifier
      template.identifier
    rescue ActionView::MissingTemplate
      @call.name
    end

    # A partial with strict locals gets the counter and the iteration only if it asks for them.
    def add_counts(locals)
      @wanted_counts ||= @count_names.map { |name| name if Internals.takes_local?(template, name) }
      counter, iteration = @wanted_counts
      locals[counter] = @iteration.index if counter
      locals[iteration] = @iteration if iteration
    end

    def each_hooked_run(items, cached)
      passed = []
      details = @partialer.details_for_rails(template, @call.details)
      options = { **details, as: @call.item_name, locals: @call.locals.merge }
      RendererHooks.render_collection(@partialer.view, @call.name, items, options) do |template, locals|
        @given = [template, locals] unless cached
        passed << locals[@call.item_name]
        yield passed.last(1), passed.size - 1 unless cached
      end
      yield passed, 0 if cached
    end

    def render_as_given
      template, locals = @given
      unwanted = count_names.reject { |name| Internals.takes_local?(template, name) }
      @partialer.compiled(template).render(locals.except(*unwanted))
    end
  end
end

# frozen_string_literal: true

require_relative "../rails/action_dispatch/routing"
require_relative "../stock/stock"

module Props
  # What a view's URLs depend on beside their arguments: its `url_options`, and the defaults of the route set.
  # @api private
  class UrlContext
    # It is the same object for as long as both stay equal.
    Snapshot = Struct.new(:options, :defaults)

    def initialize(view)
      @view = view
      @controller = view.try(:controller)
      @is_stock = [view, @controller].all? { |it| Stock.methods_of?(Stock.owner_of(it), :url_options) }
      @snapshot = @kept = @script_name = nil
    end

    def current
      return compare unless @kept

      is_same = @kept.equal?(Routing.kept_options(@controller)) && @script_name == @controller.request.script_name
      is_same && @snapshot.defaults == Routing.default_options(@view) ? @snapshot : compare
    end

    private

    def compare
      now = Snapshot.new(@view.url_options, Routing.default_options(@view))
      @snapshot = Snapshot.new(now.options.deep_dup, now.defaults.deep_dup) unless now == @snapshot
      @kept = (Routing.kept_options(@controller) if @is_stock)
      @script_name = @controller.request.script_name.dup if @kept
      @snapshot
    end
  end
end

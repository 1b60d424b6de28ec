# frozen_string_literal: true

require_relative "../rails/action_dispatch/routing"
require_relative "../stock/stock"
require_relative "../stock/verdict"

module Props
  # What a view's URLs depend on beside their arguments: its `url_options`, and the defaults of the route set.
  # @api private
  class UrlContext
    # It is the same object for as long as both stay equal.
    Snapshot = Struct.new(:options, :defaults)

    def initialize(view, stamp)
      @view = view
      @controller = view.try(:controller)
      @is_stock = !@controller.nil? && [view, @controller].all? { |it| stock_options?(it, stamp) }
      @snapshot = @kept = @script_name = nil
    end

    def current
      return compare unless @kept

      is_same = @kept.equal?(Routing.kept_options(@controller)) && @script_name == @controller.request.script_name
      is_same && @snapshot.defaults == Routing.default_options(@view) ? @snapshot : compare
    end

    private

    def stock_options?(object, stamp)
      type = Stock.owner_of(object)
      Verdict.on(type, :url_options, stamp:) { Stock.override(type, :url_options).nil? }.answer
    end

    def compare
      now = Snapshot.new(@view.url_options, Routing.default_options(@view))
      @snapshot = Snapshot.new(now.options.deep_dup, now.defaults.deep_dup) unless now == @snapshot
      @kept = (Routing.kept_options(@controller) if @is_stock)
      @script_name = @controller.request.script_name.dup if @kept
      @snapshot
    end
  end
end

# frozen_string_literal: true

require_relative "../mistakes"

module Props
  # The part of a Document that reports its deferred nodes.
  # @api private
  module DeferredNodes
    BEFORE_GROUP = " in group "

    # The type as the writer and its cache entries keep it. They have no other place for a group.
    def self.label(type, group) = group ? "#{type}#{BEFORE_GROUP}#{group}" : type

    # `json.deferred!`, whose clients know no groups.
    def deferred_without_groups = deferred_with_groups.each { |node| node.delete(:group) }

    def deferred_with_groups
      @has_reported = true
      deferred(@view&.controller.try(:request)&.fullpath || "/").each do |node|
        node[:type], node[:group] = node[:type].split(BEFORE_GROUP, 2) if node[:type].include?(BEFORE_GROUP)
      end
    end

    # While deferments are disabled, the block gets the path and the type of each node that would be deferred, down to
    # +max_depth+.
    def on_undeferred(max_depth, &listener)
      @undeferred_depth = max_depth
      @on_undeferred = listener
    end

    # The block gives the innermost node's type of deferment.
    def note_undeferred
      type = (yield if @on_undeferred && depth.between?(1, @undeferred_depth))
      @on_undeferred.call(traveled_path, type.to_s) if type
    end

    # Outside a request, no client can fetch a node that the document does not list.
    def report_lost_nodes
      return if @has_reported || in_request?

      node = deferred("/").first or return
      Mistakes.report("#{node[:path]} is deferred outside a request, so only its placeholder is written. " \
                      "Props.render writes it in full.")
    end

    private

    # The controller that a renderer makes for a job runs no action. That of a view's test stands for one that does.
    def in_request?
      controller = @view.try(:controller)
      return true if controller.try(:action_name) && controller.respond_to?(:request)

      controller.class.name == "ActionView::TestCase::TestController" # rubocop:disable Style/ClassEqualityComparison
    end
  end
end

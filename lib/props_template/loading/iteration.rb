# frozen_string_literal: true

module Props
  module Loading
    # Tells from the call stack whether a view is inside one of Ruby's iterators. A wrong answer costs only time.
    # @api private
    module Iteration
      ITERATORS = %w[
        collect each each_with_index each_with_object filter filter_map flat_map group_by index_by map max_by min_by
        partition reject select sort_by sum to_h
      ].to_set.freeze

      # The frames outside this method of Statements are not the view's.
      OUTERMOST = "reporting_to"

      # `post.tags.map` loads the tags inside its own `map`, so only an iterator that has called a block counts.
      def self.running?
        frames = caller_locations.take_while { |frame| frame.base_label != OUTERMOST }
        frames.each_cons(2).any? { |inner, outer| ITERATORS.include?(outer.base_label) && block?(inner) }
      end

      def self.block?(frame) = frame.label.start_with?("block ")
      private_class_method :block?
    end
  end
end

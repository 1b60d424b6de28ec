# frozen_string_literal: true

module Props
  module Types
    # Remembers what methods give, and stops one that reaches itself.
    #
    # If `a` calls `b`, and `b` calls `a`, that last call is unknown. `b` may then be known less well than if it had
    # been asked first. So such an answer lasts only until the outermost one is found, and no type depends on the order
    # in which the views were read.
    # @api private
    class Answers
      MAX_DEPTH = 16

      def initialize
        @lasting = {}
        @outermost = {}
        @passing = {}
        @running = []
        @cuts = 0
      end

      # What the block gives for +key+, or +default+ if +code+ is already being followed.
      def fetch(key, code, default, &)
        @lasting.fetch(key) do
          next outermost(key, code, &) if @running.empty?

          is_cut = @passing.key?(key) || @running.include?(code) || @running.size >= MAX_DEPTH
          next @passing[key] = follow(key, code, &) unless is_cut

          @cuts += 1
          @passing.fetch(key, default)
        end
      end

      private

      def outermost(key, code, &)
        @outermost[key] ||= follow(key, code, &)
      ensure
        @passing.clear
      end

      def follow(key, code)
        cuts = @cuts
        @running << code
        yield.tap { |answer| @lasting[key] = answer if cuts == @cuts }
      ensure
        @running.pop
      end
    end
  end
end

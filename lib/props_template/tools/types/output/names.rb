# frozen_string_literal: true

module Props
  module Types
    # Gives each Definition a name that TypeScript and OpenAPI both take: "posts/index" is PostsIndex, its page is
    # PostsIndexPage, and "posts/_post" is PostsPost.
    # @api private
    class Names
      # The index has these names, and some file systems ignore case.
      RESERVED = %w[index views].freeze

      ROLES = %i[own page declared].freeze

      # Views have the first choice of a name.
      def initialize(definitions = [])
        @names = {}.compare_by_identity
        @taken = RESERVED.to_h { |name| [name, true] }
        definitions.sort_by.with_index { |it, index| [ROLES.index(it.role), it.file.partial? ? 1 : 0, index] }
                   .each { |definition| self[definition] }
      end

      def [](definition)
        @names[definition] ||= begin
          base = base(definition)
          name = (1..).lazy.map { |number| "#{base}#{number if number > 1}" }.find { |it| !@taken.key?(it.downcase) }
          @taken[name.downcase] = true
          name
        end
      end

      private

      def base(definition)
        words = definition.file.name.scan(/[A-Za-z0-9]+/).map { |word| word[0].upcase + word[1..] }
        words.unshift("View") unless words.first&.match?(/\A[A-Z]/) && !RESERVED.include?(words.join.downcase)
        [*words, ("Page" if definition.role == :page)].join
      end
    end
  end
end

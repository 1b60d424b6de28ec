# frozen_string_literal: true

require_relative "../rails/active_record/association_storage"
require_relative "../rails/active_record/models"

module Props
  # Works out how a cache key was made from the present element of a loop, and makes the keys of the coming elements in
  # the same way. It runs none of the application's code.
  # @api private
  class ComingKeys
    # +loops+ holds the elements of each open loop, from the outermost to the innermost. It gives at most +limit+ keys.
    def initialize(loops, limit)
      @loops = loops
      @limit = limit
    end

    # The keys of the present element and of those after it, or nil if +key+ has nothing to do with an element.
    def from(key)
      return from_parts(key) if key.instance_of?(Array)

      from_parts([key])&.map(&:first)
    end

    private

    def from_parts(parts)
      (@loops.size - 1).downto(0) do |depth|
        index = present_index(@loops[depth], parts) or next
        makers = parts.map { |part| maker_of(part, @loops[depth][index]) }
        return coming_elements(depth, index).map { |element| makers.map { |maker| maker.call(element) } }
      end
      nil
    end

    # A constant in the key may happen to equal an element, so records are tried first.
    def present_index(elements, parts)
      records, others = parts.partition { |part| Kernel === part && Models.model?(part.class) }
      index_of_any(elements, records) || index_of_owner(elements, records) || index_of_any(elements, others)
    end

    def index_of_any(elements, parts)
      return if parts.empty?

      elements.index { |element| parts.any? { |part| part.equal?(element) } }
    end

    # The first element that has one of +records+ as a loaded association.
    def index_of_owner(elements, records)
      return if records.empty?

      elements.index { |element| records.any? { |record| AssociationStorage.name_of(element, record) } }
    end

    # A lambda that gives what +part+ would be for another element: that element, its association, or the same value.
    def maker_of(part, element)
      return ->(other) { other } if part.equal?(element)

      association = AssociationStorage.name_of(element, part) unless part.nil?
      association ? ->(other) { AssociationStorage.held_by(other, association) } : ->(_other) { part }
    end

    # The rest of a loop. If it walks an association, that association of the outer loop's coming elements follows.
    def coming_elements(depth, index)
      elements = @loops[depth][index, @limit]
      owner_index = index_of_owner(@loops[depth - 1], [@loops[depth]]) if depth.positive?
      return elements unless owner_index

      owner, *later_owners = coming_elements(depth - 1, owner_index)
      association = AssociationStorage.name_of(owner, @loops[depth])
      later_owners.each do |other|
        break if elements.size >= @limit

        elements.concat(Array(AssociationStorage.held_by(other, association)))
      end
      elements.first(@limit)
    end
  end
end

# frozen_string_literal: true

require_relative "../../rails/active_record/models"
require_relative "member_id"
require_relative "relation_members"

module Props
  # Loads the one member of a collection that a step of a dig asks for. The step comes from a URL.
  # @api private
  class MemberLookup
    def initialize(document, items, node)
      @document = document
      document.note_dig
      @items = Models.relation?(items) ? RelationMembers.for(items, node.id_key) : items
      @node = node
    end

    # Yields the member and its index, if there is one. The index is nil if finding it would cost a
    # query and the node has no use for it.
    def find(query, &)
      case query
      in Integer then at(query, &)
      in { name:, text:, is_integer: } then by(name, text, is_integer, &)
      in nil then nil
      end
    end

    private

    def at(index, &)
      if @items.instance_of?(Array)
        yield @items[index], index if index < @items.size
      elsif @items.respond_to?(:member_at)
        member = @items.member_at(index)
        yield member, index unless member.nil?
      else
        scan(->(_, position) { position == index }, &)
      end
    end

    def by(name, text, is_integer, &)
      attribute = askable_attribute(name) or return
      matches = ->(item, _ = nil) { id_text(item, attribute) == text }
      return scan(matches, &) unless looks_up_members?

      # Databases cast, so a member that comes back may not have the id that was asked for.
      ids = is_integer ? [text.to_i, text] : [text]
      member = ids.lazy.filter_map { |id| member_by(attribute, id, &matches) }.find(&matches)
      yield member, index_of(member, matches) if member
    end

    # Beyond a declared id_key or `id`, a URL may ask only what the collection's own `member_by` offers.
    def askable_attribute(name)
      attribute = [@node.id_key&.to_s || name.underscore, name].find { |it| @document.key_name(it) == name } || name
      return (attribute if attribute == @node.id_key.to_s) if @node.id_key

      attribute if attribute == "id" || offers_any_attribute?
    end

    def offers_any_attribute? = @items.is_a?(RelationMembers) ? @items.custom_lookup? : looks_up_members?

    def looks_up_members? = @items.respond_to?(:member_by) && !@items.instance_of?(Array)

    # A `member_by` may well fail on an attribute that its author never expected.
    def member_by(attribute, id, &)
      @items.is_a?(RelationMembers) ? @items.member_by(attribute, id, &) : @items.member_by(attribute, id)
    rescue NameError, IndexError
      raise if @node.id_key
    end

    def id_text(item, attribute)
      id = @node.id_key ? @node.id(item) : MemberId.read_stored(item, attribute)
      MemberId.to_text(id) if id
    end

    def index_of(member, matches)
      return unless @node.needs_index?
      return @items.index_of(member) if @items.is_a?(RelationMembers)

      scan(matches) { |_, index| index } if @items.respond_to?(:each_with_index)
    end

    def scan(matches)
      @items.each_with_index { |item, index| return yield item, index if matches.call(item, index) }
      nil
    end
  end
end

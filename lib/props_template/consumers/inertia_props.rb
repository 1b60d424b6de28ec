# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../errors"

module Props
  # The parsed JSON of a view, while it is made into the props that inertia-rails takes.
  # @api private
  class InertiaProps
    # inertia-rails calls a prop that is a Proc only if it sends it.
    SKIPPED = proc { raise StateError, "inertia-rails asked for a prop whose block was skipped. Please report this." }

    def initialize(json, view_name)
      raise BadArgument, "#{view_name} must write an object, whose keys are Inertia's props" unless json.is_a?(Hash)

      @props = json
      @view_name = view_name
    end

    def to_h = @props.symbolize_keys

    # Puts a stand-in at the path +keys+, whose value is not known.
    def skip(keys) = made_parent(keys)&.store(keys.last, SKIPPED)

    # Puts +value+ there, unless the view has written one.
    def default(keys, value)
      parent = made_parent(keys)
      parent[keys.last] = value if parent && !parent.key?(keys.last)
    end

    # Makes the value at the path of an InertiaMark a special prop, if the view has set that key.
    def wrap(mark)
      *, key = keys = mark.path.split(".")
      parent = parent(keys)
      raise BadArgument, "#{mark.path} of #{@view_name} is inside an array, so it is no prop" if parent.is_a?(Array)
      return unless parent.is_a?(Hash)

      parent.key?(key) ? parent[key] = mark.prop(parent[key]) : refuse_other_spelling(parent, key, mark)
    end

    # As much of the dotted +path+ as passes through objects alone.
    def outside_arrays(path)
      keys = path.split(".")
      keys.take(keys.each_index.find { |count| !has?(keys.take(count + 1)) } || keys.size).join(".")
    end

    private

    def has?(keys) = parent(keys).then { |parent| parent.is_a?(Hash) && parent.key?(keys.last) }

    # What is found on the way to the last of +keys+. The way ends at anything but a Hash.
    def parent(keys) = keys[...-1].reduce(@props) { |node, key| node.is_a?(Hash) ? node[key] : node }

    # The same if it is a Hash. Jbuilder has left out a block that stayed blank.
    def made_parent(keys)
      keys[...-1].reduce(@props) do |node, key|
        inner = node.fetch(key) { node[key] = {} }
        inner.is_a?(Hash) ? inner : break
      end
    end

    # Under a key format, a misspelled prop would be sent at once, and announced under another name.
    def refuse_other_spelling(parent, key, mark)
      written = parent.each_key.find { |other| other.underscore == key.underscore }
      raise BadArgument, "#{mark.path} of #{@view_name} is written as #{written}, so name it that way" if written
    end
  end
end

# frozen_string_literal: true

require_relative "shape"

module Props
  module Types
    # What a Ruby expression may give. A value is an Array of options, and is empty for an expression that raises.
    #
    # An option is one of the Structs here, or a Symbol:
    # - :string, :symbol, :integer, :float, :decimal, :boolean, :time, :date, :duration, :address or :range
    # - :uuid, :date_text or :time_text, for a String of that form
    # - a kind of Known::METHODS, such as :errors
    # - :unset, for an instance variable that the code in view has not assigned
    # - :ratio, for a Float that may be NaN or infinite
    # - :builder for `json`, and :writer for a lambda or an object that has been given it
    # - :splat, for any number of unknown arguments
    # - :unknown
    # @api private
    module Value
      # nil, true, false, or one String, Symbol or Integer.
      Literal = Shape.define(:value)

      # A class or a module.
      Constant = Shape.define(:value)

      # +origin+ is :stored, or :guessed if only a name tells the model. Any attribute may be nil if it is :unsaved, or
      # :selected for a query that picks its columns.
      Record = Shape.define(:model, :origin) do
        def whole? = (origin in :stored | :guessed)
      end

      # An object of one of the application's classes. With the +arguments+ of `new`, +type+ is its very class.
      # Without them it may be of any subclass.
      Instance = Shape.define(:type, :arguments)

      # What `self` is in a helper of +controller+.
      View = Shape.define(:controller)

      # A type that the application has named. +type+ is a Signatures::Alias.
      Named = Shape.define(:type)

      # +kind+ is :array, :relation, :grouped for a relation with `group`, or :guessed if only a variable's name tells.
      # A literal also has its +elements+.
      List = Shape.define(:item, :kind, :elements)

      # A Hash. +pairs+ has the value of each known key, and +rest+ that of any other, or nil. +optional+ lists the
      # known keys that may be absent. +is_options+ marks a Props::Options.
      Dict = Shape.define(:pairs, :rest, :optional, :is_options)

      UNKNOWN, STRING, INTEGER, FLOAT, BOOLEAN, BUILDER, WRITER, SPLAT, UNSET =
        %i[unknown string integer float boolean builder writer splat unset].map { |option| [option].freeze }

      NULL = Literal.new(nil)
      NOTHING = [NULL].freeze

      CLASSES = { String => :string, Symbol => :symbol, Integer => :integer, Float => :float, TrueClass => :boolean,
                  FalseClass => :boolean }.freeze

      TEXTS = %i[uuid date_text time_text].freeze

      # Each condition can double the Hashes or the Arrays that a value may be. Past this many, they become one.
      MAX_ALIKE = 8

      class << self
        def literal(value) = [Literal.new(value)]

        def list(item, kind = :array) = [List.new(item, kind, nil)]

        def tuple(elements) = [List.new(union(*elements), :array, elements)]

        def dict(pairs, rest = nil) = [Dict.new(pairs, rest, [], false)]

        def union(*values)
          all = values.flatten(1).uniq
          return all if all.size < 2
          return WRITER if writes?(all)

          all.include?(:unknown) ? UNKNOWN : condensed(all)
        end

        # The union of what the block gives for each option.
        def map(value, &) = union(*value.map(&))

        def writes?(value) = value.include?(:builder) || value.include?(:writer)

        def present(value) = value - NOTHING

        # `{ INTEGER => "size count" }` gives the value of each of those methods, by its name.
        def table(groups) = groups.flat_map { |value, names| names.split.product([value]) }.to_h.freeze

        def optional(value) = union(value, NOTHING)

        def truthy(value) = value - [NULL, Literal.new(false)]

        # A record that is known only by its name may be missing.
        def falsy(value)
          map(plain(value)) do |option|
            case option
            in Literal[nil | false] then [option]
            in :boolean then literal(false)
            in :unknown then NOTHING + literal(false)
            in Record[_, :guessed] | List[_, :guessed, _] then NOTHING
            else []
            end
          end
        end

        # The only option of +value+, if it is of the class +type+.
        def only(value, type) = (value.first if value&.size == 1 && value.first.is_a?(type))

        # The text of a String or a Symbol that is known.
        def text(value) = only(value, Literal)&.value&.then { |it| it.to_s if it in String | Symbol }

        # Whether each option is a known String or Symbol.
        def names?(value) = !value.nil? && value.all? { |option| text([option]) }

        # A Hash whose keys are all known, or nil.
        def pairs(value) = only(value, Dict)&.then { |dict| dict.pairs unless dict.rest }

        # Those pairs of a Hash that are known, such as the locals of a partial. Any other is left to its name.
        def known_pairs(value) = only(value, Dict)&.pairs.to_h

        # One argument, which a splat may have brought.
        def argument(value) = value == SPLAT ? UNKNOWN : value

        # +value+ with what each named type stands for.
        def plain(value)
          return value if value.none?(Named)

          map(value) { |option| option.is_a?(Named) ? plain(option.type.value) : [option] }
        end

        # The options of +value+, and those of its items and entries.
        def parts(value)
          value.flat_map do |option|
            inner = option.is_a?(Dict) ? [*option.pairs.values, option.rest.to_a] : [option.try(:item).to_a]
            [option, *inner.flat_map { |part| parts(part) }]
          end
        end

        # The Ruby object that +value+ stands for. The block is called for a part that is not a literal.
        def object(value, &unknown)
          case value
          in [Literal => literal] then literal.value
          in [List[_, _, Array => elements]] then elements.map { |element| object(element, &unknown) }
          in [Dict[pairs, nil, [], _]] then pairs.transform_values { |part| object(part, &unknown) }
          else yield
          end
        end

        # The option without its literal's value, or its text's form.
        def widened(option)
          return :string if TEXTS.include?(option)

          option.is_a?(Literal) ? CLASSES.fetch(option.value.class, option) : option
        end

        # What +value+ may be once other code has changed it in place.
        def changed(value)
          map(value) do |option|
            case option
            in List[_, :array, _] then list(UNKNOWN)
            in Dict then option.is_options ? UNKNOWN : dict({}, UNKNOWN)
            in Named then changed(plain([option]))
            in Literal[String] | :uuid | :date_text | :time_text then STRING
            else [option]
            end
          end
        end

        # The same for code that has changed only the items of a list.
        def changed_items(value) = map(value) { |it| it.is_a?(List) ? list(changed(it.item), it.kind) : [it] }

        private

        def condensed(all)
          return all if all.size <= MAX_ALIKE

          groups = all.group_by { |it| [it.class, it.try(:kind) || it.try(:type)] }.values
          groups.any? { |alike| alike.size > MAX_ALIKE } ? groups.flat_map { |alike| as_one(alike) } : all
        end

        def as_one(alike)
          case alike.size > MAX_ALIKE && alike.first
          in Dict then [one_dict(alike)]
          in List[_, kind, _] then list(union(*alike.map(&:item)), kind)
          in Instance[type, _] then [Instance.new(type, nil)]
          else alike
          end
        end

        def one_dict(dicts)
          keys = dicts.flat_map { |it| it.pairs.keys }.uniq
          pairs = keys.index_with { |key| union(*dicts.map { |it| it.pairs[key] || it.rest || [] }) }
          optional = keys.reject { |key| dicts.all? { |it| it.pairs.key?(key) && !it.optional.include?(key) } }
          Dict.new(pairs, union(*dicts.filter_map(&:rest)).presence, optional, false)
        end
      end
    end
  end
end

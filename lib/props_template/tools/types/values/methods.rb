# frozen_string_literal: true

require_relative "../../../rails/action_dispatch/controllers"
require_relative "../code/code"
require_relative "../code/reflection"
require_relative "../code/signatures"
require_relative "../model/value"
require_relative "collection_methods"
require_relative "columns"
require_relative "constants"
require_relative "guesses"
require_relative "helper_methods"
require_relative "known"
require_relative "object_methods"
require_relative "record_methods"
require_relative "relation_methods"
require_relative "scalar_methods"

module Props
  module Types
    # What a call on a Value gives. It hands each option of the receiver to what knows its kind.
    # @api private
    class Methods
      SENDING = %w[__send__ public_send send try try!].freeze

      attr_reader :code, :signatures, :records, :helpers, :guesses

      def initialize(database, files)
        @database = database
        @files = files
        @signatures = Signatures.new(database, files)
        @code = Code.new(self, files, @signatures)
        @guesses = Guesses.new(database)
        columns = Columns.new(self)
        @records = RecordMethods.new(self, database, columns)
        @relations = RelationMethods.new(self, columns)
        @objects = ObjectMethods.new(self, files, columns)
        @helpers = HelperMethods.new(self, files)
      end

      # +result+ is the value of the call's block, or nil if it has none.
      def call(receiver, name, arguments = [], result = nil)
        return sent(receiver, name, arguments) if SENDING.include?(name)
        return Value.optional(Value.truthy(receiver)) if name == "presence" && receiver.any?(Value::Named)

        Value.map(Value.plain(receiver)) { |option| of_option(option, name, arguments, result) }
      end

      # A call with no receiver, in a method of +option+.
      def own(option, name, arguments)
        is_kernels = Reflection.find(class_of(option), name)&.owner == Kernel && !arguments.last&.any?(Value::Dict)
        (Known::KERNEL[name] if is_kernels) || call([option], name, arguments)
      end

      # A call of the very UnboundMethod +method+, as by `super`.
      def invoke(option, method, arguments)
        case option
        when Value::Record then records.invoke(option, option.model, method, arguments)
        when Value::Instance then @objects.invoke(option, method, arguments)
        else code.call(option, method, arguments) || Value::UNKNOWN
        end
      end

      # `receiver&.name`. A variable that is known only by its name may well be nil.
      def safely(receiver)
        may_be_nil = receiver.any? { |it| it in Value::NULL | :unknown | Value::Record[_, :guessed] | Value::List }
        Value.union(yield(Value.present(receiver)), may_be_nil ? Value::NOTHING : [])
      end

      # What `extract!` reads. A guess is dropped if its model lacks too many of +names+.
      def extracted(object, name, names = [name])
        Value.map(Value.plain(object)) do |option|
          case option
          in Value::Dict then CollectionMethods.of_dict(option, "fetch", [Value.literal(name.to_sym)], nil)
          in Value::Record[model, :guessed] unless guesses.plausible?(model, names) then Value::UNKNOWN
          in :unknown then Value::UNKNOWN
          else of_option(option, name, [], nil)
          end
        end
      end

      # The class or module that has the methods of +option+, and those that may stand in its place.
      def class_of(option)
        case option
        in Value::Record[type, _] then type
        in Value::Instance[type, _] then type
        in Value::Constant[type] then type.singleton_class
        in Value::View[controller] then Controllers.helpers(controller)
        end
      end

      def classes_of(option)
        return @database.family(option.model) if option.is_a?(Value::Record)

        (option in Value::Instance[_, nil]) ? @files.family(option.type) : [class_of(option)]
      end

      private

      def sent(receiver, name, (method, *arguments))
        method = Value.text(method) or return Value::UNKNOWN
        return call(receiver, method, arguments) unless name.start_with?("try")

        value = safely(receiver) { |present| call(present, method, arguments) }
        Value.plain(Value.present(receiver)).all? { |option| responds?(option, method) } ? value : Value.optional(value)
      end

      def responds?(option, name)
        types = (option in Value::Record | Value::Instance) ? classes_of(option) : ScalarMethods.classes(option)
        types.any? && types.all? { |type| type.method_defined?(name) }
      end

      def of_option(option, name, arguments, result)
        found = case option
                when Value::Record then records.call(option, name, arguments)
                when Value::Instance then @objects.call(option, name, arguments)
                when Value::View then helpers.in_helper(option.controller, name, arguments)
                when Value::List then of_list(option, name, arguments, result)
                when Value::Dict then CollectionMethods.of_dict(option, name, arguments, result)
                when Value::Constant then of_constant(option, name, arguments, result)
                else of_kind(option, name, arguments, result)
                end
        found.nil? || found == Value::UNKNOWN ? ScalarMethods.of_any(name) : found
      end

      def of_kind(option, name, arguments, result)
        return result if option == :cache && name == "fetch"
        return of_list(Value.list([:error]).first, name, arguments, result) if option == :errors && result
        return Known::METHODS[option][name] if Known::METHODS.key?(option)

        ScalarMethods.call(option, name, arguments)
      end

      def of_list(list, name, arguments, result)
        query = @relations.call(list, name, arguments) unless list.kind == :array || result
        query || CollectionMethods.of_list(list, name, arguments, result)
      end

      def of_constant(option, name, arguments, result)
        type = option.value
        return Constants.setting(type, name) if Constants.settings?(type)
        return helpers.of_i18n(name, arguments) if type == I18n

        own = @objects.of_class(option, name, arguments) and return own
        @database.stored?(type) ? of_model(type, name, arguments, result) : Known::CLASS_METHODS.dig(type.name, name)
      end

      def of_model(model, name, arguments, result)
        known = Known::MODEL[name] if Reflection.stock?(model.singleton_class, name.to_sym)
        known || of_list(Value::List.new([Value::Record.new(model, :stored)], :relation, nil), name, arguments, result)
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../mistakes"
require_relative "../native"
require_relative "plain_call"

module Props
  # What the compiler's insertions call, beside the functions of Native. Each +json+ may be any object.
  # @api private
  module Inserted
    # Answers every call with itself. It learns each name, because `method_missing` is slow.
    class Written < BasicObject
      (instance_methods - %i[__send__ __id__]).each { |name| undef_method(name) }

      private

      def method_missing(name, *) # rubocop:disable Style/MissingRespondToMissing
        Written.class_eval("def #{name}(_ = nil) = self", __FILE__, __LINE__) # def title(_ = nil) = self
        self
      end
    end

    # Stands in for a record whose attribute `Native.write_or_pass` has written.
    WRITTEN = Written.new

    class << self
      # Something whose `call` does what the method +name+ of +receiver+ does.
      def helper(json, receiver, name)
        Native.document_of(json)&.shortcuts&.helper(receiver, name) || PlainCall.new(receiver, name)
      end

      # What the helper +name+ gives for no arguments, or nil if the view is to call it.
      def bare_helper(json, view, name) = Native.document_of(json)&.shortcuts&.helper(view, name)&.call

      # The records of a loaded association, or nil if the view is to call its reader.
      def target(json, owner, name) = Native.document_of(json)&.shortcuts&.associations&.records(owner, name)

      # The same for a view that only counts them.
      alias counted target

      # Takes what a `render` gave, when the view makes no use of it. In a Jbuilder view, that is Jbuilder's meaning.
      def dropped(json, output)
        if Native::KeyMethods === json && String === output && output.present?
          Mistakes.report("The result of this render is dropped. To write it, use json.partial! or give it to a key.")
        end
        output
      end
    end
  end
end

# frozen_string_literal: true

module Props
  # Reads the compiled code of a scope's lambda, to tell whether it could give another relation the next time.
  # @api private
  module ScopeCode
    # The instructions that push a literal or `self`, or do nothing.
    LITERALS = /\A(?:put(?:self|nil|object|string|chilledstring)|(?:dup|new)(?:array|hash)\z|newrange|leave|nop)/

    QUERY_METHODS = %i[
      all distinct includes joins left_joins left_outer_joins not or order preload readonly reorder reverse_order
      rewhere select unscope where
    ].freeze

    # The instructions that read a global, an instance or class variable, or a constant such as Current or Time.
    STATE = %i[getglobal getinstancevariable getclassvariable getconstant opt_getconstant_path].freeze

    Findings = Struct.new(:is_literal, :names_state)
    UNKNOWN = Findings.new(false, true).freeze

    CAPACITY = 1024

    @findings = {}.compare_by_identity

    class << self
      # Whether +scope+ only calls query methods with literals, as `-> { where(open: true).order(:id) }` does.
      def literal?(scope) = findings(scope).is_literal

      # Whether that holds for all the scopes of an association and of its model.
      def steady?(reflection)
        (association_scopes(reflection) + default_scopes(reflection.klass)).all? { |scope| literal?(scope) }
      end

      def names_state?(scope) = findings(scope).names_state

      # The lambdas of the default scopes of +model+. One that is written as a method is given as that Method.
      def default_scopes(model)
        scopes = model.default_scopes.map { |scope| scope.try(:scope) || scope }
        model.respond_to?(:default_scope) ? [*scopes, model.method(:default_scope)] : scopes
      end

      # The lambdas of an association, and of those that it goes through.
      def association_scopes(reflection)
        steps = reflection.through_reflection? ? [reflection.through_reflection, reflection.source_reflection] : []
        [*reflection.scope, *steps.flat_map { |step| association_scopes(step) }]
      end

      private

      def findings(scope)
        code = (RubyVM::InstructionSequence.of(unwrapped(scope)) if Proc === scope) or return UNKNOWN

        @findings.fetch(code) do
          @findings.clear if @findings.size >= CAPACITY
          @findings[code] = read(code.to_a.last.grep(Array))
        end
      end

      # Rails wraps an association's lambda that takes no owner in a proc of its own.
      def unwrapped(scope)
        is_wrapper = scope.source_location&.first&.end_with?("/active_record/associations/builder/association.rb")
        is_wrapper && scope.binding.local_variable_defined?(:scope) ? scope.binding.local_variable_get(:scope) : scope
      end

      def read(instructions)
        is_literal = instructions.all? do |name, call|
          name == :opt_send_without_block ? QUERY_METHODS.include?(call[:mid]) : name.match?(LITERALS)
        end
        Findings.new(is_literal, instructions.flatten.intersect?(STATE))
      end
    end
  end
end

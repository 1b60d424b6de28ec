# frozen_string_literal: true

require_relative "../../stock/verdict"

module Props
  module Loading
    # Reads the compiled code of a scope's lambda, to tell whether it could give another relation the next time.
    # @api private
    module ScopeCode
      # The instructions that push a literal or `self`, or do nothing.
      LITERALS = /\A(?:put(?:self|nil|object|string|chilledstring)|(?:dup|new)(?:array|hash)\z|newrange|leave|nop)/

      QUERY_METHODS = %i[
        all distinct group includes joins left_joins left_outer_joins limit not offset or order preload readonly
        references reorder reverse_order rewhere select unscope where
      ].freeze

      # The instructions that read a global, an instance or class variable, or a constant such as Current or Time.
      STATE = %i[getglobal getinstancevariable getclassvariable getconstant opt_getconstant_path].freeze

      # Rails' own scopes read a name from the method that declares them, and never change it.
      OUTER_LOCALS = %w[getlocal getlocal_WC_1].map(&:to_sym).freeze
      RAILS_FILE = %r{/lib/(?:action_text|active_record|active_storage)/}

      # +other_calls+ names the methods that it calls, apart from the query methods.
      Findings = Struct.new(:is_literal, :names_state, :other_calls)
      UNKNOWN = Findings.new(false, true, []).freeze

      # On a relation, this makes a named scope hand over its lambda, and not run it.
      module LambdaCatcher
        def _exec_scope(*, &body) = throw(LambdaCatcher, body)
      end

      class << self
        # Whether +scopes+ only call query methods with literals, as `-> { where(open: true).order(:id) }` does.
        def literal?(scopes) = scopes.all? { |scope| findings(scope).is_literal }

        # Whether that holds for all the scopes of an association and of its model.
        def steady?(reflection) = literal?(association_scopes(reflection) + default_scopes(reflection.klass))

        # Whether +scope+ reads no state, and calls only query methods and such named scopes of +model+.
        def fixed?(scope, model, followed = [])
          found = findings(scope)
          !found.names_state && found.other_calls.all? do |name|
            !followed.include?(name) && fixed?(named_scope(model, name), model, [*followed, name])
          end
        end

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

          Verdict.on(self, :findings, code) { read(code) }.answer || UNKNOWN
        end

        # The lambda that was given to `scope`, or nil. Rails keeps it only inside the method that it defines.
        def named_scope(model, name)
          file, = (model.method(name).source_location if model.respond_to?(name))
          return unless file&.end_with?("/active_record/scoping/named.rb")

          catch(LambdaCatcher) { model.unscoped.extending(LambdaCatcher).scoping { model.public_send(name) } }
        end

        # Rails wraps an association's lambda that takes no owner in a proc of its own.
        def unwrapped(scope)
          is_wrapper = scope.source_location&.first&.end_with?("/active_record/associations/builder/association.rb")
          is_wrapper && scope.binding.local_variable_defined?(:scope) ? scope.binding.local_variable_get(:scope) : scope
        end

        def read(code)
          instructions = code.to_a.last.grep(Array)
          is_literal = instructions.all? do |name, call|
            name == :opt_send_without_block ? QUERY_METHODS.include?(call[:mid]) : name.match?(LITERALS)
          end
          parts = instructions.flatten
          calls = parts.filter_map { |part| part[:mid] || :super if Hash === part && part.key?(:mid) }
          state = code.path.match?(RAILS_FILE) ? STATE : STATE + OUTER_LOCALS
          Findings.new(is_literal, parts.intersect?(state), calls.uniq - QUERY_METHODS)
        end
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../rails/action_view/internals"

module Props
  # The fields that one render chooses from one template. The view holds it while that render runs, layout included.
  # @api private
  class FieldChoice
    # The choice that is in force in +view+, or nil.
    def self.of(view) = view&.instance_variable_get(:@_props_field_choice)

    # A view may change them before it writes.
    attr_accessor :fields

    # The Jbuilder document that is skipping what is not chosen, or nil.
    attr_reader :document

    def initialize(fields, template, view)
      @fields = fields
      @template = template
      @view = view
      @document = nil
      @is_running = @is_unclaimed = false
    end

    # Puts the choice in force for the block.
    def in_force
      outer = FieldChoice.of(@view)
      @view.instance_variable_set(:@_props_field_choice, self)
      yield
    ensure
      @view.instance_variable_set(:@_props_field_choice, outer)
    end

    # Whether the paths start at +template+, which is about to run. A partial may render itself again.
    def starts_at?(template) = template.equal?(@template) && !@is_running

    # Whether what runs now is around the template, and not inside it.
    def in_layout? = !@is_running

    # The block runs the template.
    def running
      @is_running = @is_unclaimed = true
      yield
    ensure
      @document = nil
      @is_running = @is_unclaimed = false
    end

    # Yields the fields and the template to the document that the template itself starts, and to no other. The
    # block gives that document if it will skip.
    def claim
      return unless @is_unclaimed && Internals.current_template(@view).equal?(@template)

      @is_unclaimed = false
      @document = yield @fields, @template
    end

    # The chosen part of the template's finished +output+.
    def prune(output)
      @fields.prune(output.to_s) or
        raise ArgumentError, "only: and except: cannot choose from #{@template.identifier}, whose output is not JSON"
    end
  end
end

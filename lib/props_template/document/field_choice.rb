# frozen_string_literal: true

require_relative "../analysis/keys/view_keys"
require_relative "../bad_argument"
require_relative "../log"
require_relative "../mistakes"
require_relative "../rails/action_view/internals"

module Props
  # The fields that one render chooses from one template. The view holds it while that render runs, layout included.
  # @api private
  class FieldChoice
    # The choice that is in force in +view+, or nil.
    def self.of(view) = view&.instance_variable_get(:@_props_field_choice)

    # The ChosenFields, and the Keys::ViewKeys of the template.
    attr_reader :fields, :keys

    # The Jbuilder document that is skipping what is not chosen, or nil.
    attr_reader :document

    # A lambda that takes a document, and says whether its innermost node must run and not be read from the cache.
    attr_writer :needs_run

    # A lambda that takes the path of a key and the error that left its block, and says whether it has dealt with that.
    attr_accessor :rescuer

    # With no +template+, the caller gives the +keys+ and applies the fields itself.
    def initialize(fields, template, view, keys = Keys::ViewKeys.of(template, view.lookup_context))
      @template = template
      @view = view
      @keys = keys
      @outer = FieldChoice.of(view)
      @document = @needs_run = @rescuer = nil
      @is_running = @is_unclaimed = @hears_formats = false
      self.fields = fields
      announce_effects if keys.first_effect
      announce_no_cache if hit_may_hide_format?
    end

    # A view may change them before it writes.
    def fields=(fields)
      fields.prepare(@keys)
      @fields = fields
    end

    # Puts the choice in force for the block.
    def in_force
      @view.instance_variable_set(:@_props_field_choice, self)
      yield
    ensure
      @view.instance_variable_set(:@_props_field_choice, @outer)
    end

    # Whether the paths start at +template+, which is about to run. A partial may render itself again.
    def starts_at?(template) = template.equal?(@template) && !@is_running

    # Whether +document+ must not use the cache now. A layout's entry may hold its view, and so differs from one
    # choice to the next. A hit would keep a key format from `except:`.
    def forgoes_cache?(document)
      return true if !@is_running || hit_may_hide_format?

      @needs_run&.call(document) || @outer&.forgoes_cache?(document) || false
    end

    # Takes note of a key format that a document has begun to use.
    def learn(format)
      @fields.learn(format)
      @outer&.learn(format)
    end

    # Says that the template's builder will tell of each.
    def hears_formats! = @hears_formats = true

    # The block runs the template.
    def running
      @is_running = @is_unclaimed = true
      yield
    ensure
      @document = nil
      @is_running = @is_unclaimed = false
    end

    # Yields the template to the document that the template itself starts, and to no other. That document skips
    # what is not chosen if the block gives true.
    def claim(document)
      return unless @is_unclaimed && Internals.current_template(@view).equal?(@template)

      @is_unclaimed = false
      hears_formats!
      (@document = document).choose(@fields.native) if yield @template
    end

    # The chosen part of the template's finished +output+.
    def prune(output)
      report_unheard_format if @fields.hides? && may_miss_format?
      @fields.prune(output.to_s) or
        raise BadArgument, "only: and except: cannot choose from #{@template.identifier}, whose output is not JSON"
    end

    # Call it when the template has run, and its key formats are known.
    def report_misses = (@fields.report_misses(@keys, place) if @fields.hides?)

    private

    def place = @template ? Log.short_path(@template.identifier) : "A collection"

    def hit_may_hide_format? = @fields.hides? && @keys.caches_unknown_format?

    def announce_no_cache
      Log.warn_once("#{place} does not use the cache under except:, because a cached block may set a key format.")
    end

    def announce_effects
      Log.warn_once("#{@keys.first_effect} chosen") do
        blocks = @keys.acting ? "The blocks under #{@keys.acting.to_sentence}" : "All blocks"
        "#{blocks} run even where they are not chosen, because of an effect such as that at #{@keys.first_effect}."
      end
    end

    # The jbuilder gem reads its cache whatever we say.
    def may_miss_format?
      @keys.computes_format? && (!@hears_formats || (@is_unclaimed && @keys.caches_unknown_format?))
    end

    def report_unheard_format
      Mistakes.report("This view runs on the jbuilder gem with a key format that except: may not learn of. " \
                      "Name its keys as the JSON spells them.", place)
    end
  end
end

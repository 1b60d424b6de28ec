# frozen_string_literal: true

module Props
  # All that decides the text around the parameters in a route helper's URL. Each other argument is a slot.
  # @api private
  class CallShape
    # These options are not copied into the URL as they are, so a stencil is cut for their values.
    FIXED_OPTIONS = %i[
      _recall action controller domain format host only_path original_script_name params password path path_params
      port protocol relative_url_root script_name subdomain tld_length trailing_slash use_route user
    ].freeze

    # +count+ is the number of positional arguments, +options+ may be nil, and +context+ is a UrlContext's snapshot.
    def initialize(count, options, context)
      @count = count
      @context = context
      @keys = options&.keys
      @fixed = {}
      @open_keys = []
      options&.each { |key, value| fixed?(key, value) ? @fixed[key] = snapshot(value) : @open_keys << key }
    end

    def slots = @count + @open_keys.size

    # What sets the call apart from others of its helper, with nothing that may come from a request.
    def outline = [@count, @open_keys.size, *@fixed.keys.select { |key| FIXED_OPTIONS.include?(key) }]

    def fits?(count, options, context)
      count == @count && (context.equal?(@context) || context == @context) && (options ? same?(options) : @keys.nil?)
    end

    # The router calls `to_param` on a default each time, and a record or a lambda may answer differently.
    def constant_defaults?
      @context.options.all? { |key, value| key == :_recall || constant?(value) } &&
        @context.defaults.all? { |_key, value| constant?(value) }
    end

    # The values in the slots of a call.
    def slot_values(values, options) = @open_keys.empty? ? values : values + options.values_at(*@open_keys)

    # The arguments of that call, with +parameters+ in its slots.
    def arguments(parameters, options)
      return parameters unless options

      [*parameters.first(@count), options.merge(@open_keys.zip(parameters.drop(@count)).to_h)]
    end

    private

    def fixed?(key, value) = FIXED_OPTIONS.include?(key) || !(Symbol === key) || (value in nil | true | false)

    def constant?(value) = (value in String | Symbol | Integer | nil | true | false)

    # A value that could change inside is equal to no later one.
    def snapshot(value) = constant?(value) ? value.dup : Object.new

    def same?(options)
      (@open_keys.empty? ? options.size == @fixed.size : options.keys == @keys) && @fixed <= options
    end
  end
end

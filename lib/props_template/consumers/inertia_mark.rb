# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../mistakes"

module Props
  # What a view says of one prop: its kinds, such as `defer` and `merge`, and their options.
  # @api private
  class InertiaMark
    # The kinds in order of precedence, each with the options that inertia-rails takes for it.
    OPTIONS = {
      always: [], defer: %i[group rescue], optional: [], merge: %i[deep_merge match_on append prepend],
      once: %i[key expires_in fresh]
    }.freeze

    COMBINATIONS = [%i[defer merge once], %i[optional once]].freeze

    # Yields each path, kind and options among the keywords of `inertia_props`.
    def self.read(keywords)
      keywords.each do |kind, paths|
        Array.wrap(paths).each do |entry|
          (entry.is_a?(Hash) ? entry : { entry => {} }).each { |path, options| yield path.to_s, kind, options }
        end
      end
    end

    attr_reader :path

    def initialize(path)
      @path = path
      @kinds = []
      @options = {}
      @error = nil
    end

    def add(kind, options)
      check(kind, options)
      @kinds |= [kind]
      @options.merge!(options)
      return if @kinds.one? || COMBINATIONS.any? { |allowed| (@kinds - allowed).empty? }

      raise BadArgument, "Inertia has no prop that is both #{@kinds.join(" and ")}, as #{path} would be"
    end

    def always? = @kinds.include?(:always)

    # Whether a full visit leaves the prop out.
    def lazy? = @kinds.intersect?(%i[defer optional])

    # The name under which the client remembers the prop, or nil if it is to be sent whatever the client has.
    def once_key = (@options.fetch(:key, path).to_s if @kinds.include?(:once) && !@options[:fresh])

    # Keeps an +error+ that left the prop's block, if inertia-rails is to rescue that. Gives whether it is.
    def take_error(error)
      @error = error if @options[:rescue] && StandardError === error
      @error.equal?(error)
    end

    # The prop of inertia-rails that gives +value+, or raises that error again.
    def prop(value)
      kind, *others = OPTIONS.keys & @kinds
      others.delete(:merge) if @options[:deep_merge] # inertia-rails refuses to be told both.
      error = @error # inertia-rails runs the block in the controller.
      give = if Proc === value
               value
             else
               proc { error ? raise(error) : value }
             end
      ::InertiaRails.public_send(kind, **others.index_with(true), **@options, &give)
    end

    private

    def check(kind, options)
      known = OPTIONS.fetch(kind) do
        raise BadArgument, "inertia_props has no #{kind}:.#{Mistakes.suggestion(kind, OPTIONS.keys)}"
      end
      return if options.is_a?(Hash) && (options.keys - known).empty?

      allowed = known.empty? ? "no options" : "a Hash with any of #{known.join(", ")}"
      raise BadArgument, "#{kind}: takes #{allowed} for #{path}, not #{options.inspect}"
    end
  end
end

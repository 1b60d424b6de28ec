# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../caching/cache"
require_relative "../caching/read_ahead"
require_relative "../errors"
require_relative "../native"
require_relative "../shortcuts/shortcuts"
require_relative "../tested_rails"
require_relative "field_choice"
require_relative "host"
require_relative "key_formatting"
require_relative "looping"
require_relative "partialer"
require_relative "values"

module Props
  # One JSON document, shared by the builders that write to it. A subclass gives it the meaning of one dialect.
  #
  # The superclass is the native writer. This half adds what needs Ruby or the view.
  # @api private
  class BaseDocument < Native::Document
    include Host
    include KeyFormatting
    include Looping

    NO_LOCALS = {}.freeze
    NO_DETAILS = {}.freeze
    RECORD_PATH = %r{\A[\w/]+/[a-z]\w*\z}

    def initialize(builder, view)
      @view = view
      super()
      @builder = builder
      @key_formats = []
      @has_shortcuts = Shortcuts.enabled?
      forgo_shortcuts unless @has_shortcuts
      TestedRails.announce unless TestedRails.trusted?
    end

    def streaming? = false

    # Whether partials can find this document only inside its `lending`.
    def lends? = false

    # The view, for +feature+ to use.
    def view(feature)
      @view or raise MissingViewError, "#{feature} needs a Rails view, and this document is rendered without one"
    end

    def partialer = @partialer ||= Partialer.new(view("partial"), self)

    def cache = @cache ||= Cache.new(self)

    def chooses_fields? = !FieldChoice.of(@view).nil?

    # Whether a choice of fields keeps the innermost node from the cache.
    def forgoes_cache? = FieldChoice.of(@view)&.forgoes_cache?(self) || false

    # nil if they are turned off.
    def shortcuts = @shortcuts ||= (Shortcuts.new(self, @view) if @has_shortcuts)

    def read_ahead = @read_ahead ||= (ReadAhead.new(self, shortcuts) if @has_shortcuts)

    # Renders a template that does not write to this document by itself, and takes in its JSON.
    def render_foreign(template, locals) = embed_output(template.render(@view, locals), template.short_identifier)

    # Writes what a template of another handler rendered. One that writes in place gives nothing.
    def embed_output(output, file)
      return if output.blank?

      json = begin
        Values.raw(output.to_str)
      rescue ArgumentError => e
        raise BadArgument, "#{file} cannot be part of a JSON document, because its output is #{e.message}"
      end
      embed(json)
    end

    def finish
      super
    ensure
      @cache &&= nil
      @shortcuts &&= nil
      @read_ahead &&= nil
    end

    def inspect = "#<#{self.class}>"

    private

    def encode_id(id)
      scratch = BaseDocument.new(nil, nil)
      scratch.whole_value(id)
      Values.raw(scratch.finish)
    end

    # Under a namespaced controller, Rails may look in the namespace's folder.
    def render_record(record, locals = NO_LOCALS)
      view = view("partial!")
      name = record.to_partial_path
      if partialer.stock_render? && name.match?(RECORD_PATH) && !view.lookup_context.prefixes.first&.include?("/")
        locals = locals.merge(File.basename(name).to_sym => record)
        partialer.render(partialer.find_as_rails(name, locals.keys, NO_DETAILS), locals)
      else
        embed_output(view.render(record, locals.merge), name)
      end
    end
  end
end

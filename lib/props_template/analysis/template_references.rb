# frozen_string_literal: true

module Props
  # Finds the names of the partials that a template's source may render.
  #
  # A name can reach `partial` through a variable, a ternary or a helper, so every literal that could be
  # one counts. A false match costs at most an early expiry; a missed one serves stale content.
  # @api private
  module TemplateReferences
    INTERPOLATION = /\#\{[^{}]*\}/
    NAME = %r{(?:[\w/.-]|#{INTERPOLATION})+}
    QUOTED = /(?=(["'])(#{NAME})\1)/
    PERCENT_LITERAL = /%[qQwW]?[(\[{]((?:#{NAME}|\s)++)[)\]}]/
    RECORD = /\b(?:render|partial[:!])[\s(]*@?(?:[a-z_]\w*\.)*([a-z_]\w*)(?![\w:])/
    DECLARED = /#\s*Template Dependency: (\S+)/

    # Each `*` in a name stands for text that is known only when rendering.
    def self.in(source)
      source = source.b
      literals = source.scan(QUOTED).map(&:last) + source.scan(PERCENT_LITERAL).flatten.flat_map(&:split)
      records = source.scan(RECORD).flatten.map { |name| "#{name.pluralize}/#{name.singularize}" }
      names = literals.map { |name| name.gsub(INTERPOLATION, "*") } + records + source.scan(DECLARED).flatten
      names.map { |name| name.dup.force_encoding(Encoding::UTF_8) }.select(&:valid_encoding?).uniq
    end
  end
end

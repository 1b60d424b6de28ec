# frozen_string_literal: true

module Props
  # Finds the partials of one document, each of them once.
  class Partialer
    attr_reader :view

    def initialize(view)
      @view = view
      @found = {}
    end

    # +details+ may hold `locale` and `variants`.
    def find_template(name, local_names, details)
      lookup = @view.lookup_context
      prefixes = name.include?("/") ? [] : lookup.prefixes
      @found[[name, local_names, details, prefixes.dup, lookup.locale, lookup.variants]] ||= begin
        wanted = details.compact.transform_values { |value| Array(value) }
        lookup.find_template(name, prefixes, true, local_names,
                             wanted.merge(Template.template_lookup_options, { formats: [:json] }))
      end
    end
  end
end

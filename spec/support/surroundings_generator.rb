# frozen_string_literal: true

# Random patches and settings that an application might have around Jbuilder. Each changes some answer.
module SurroundingsGenerator
  PATCHES = [
    "Jbuilder.prepend(Module.new { private def _set_value(key, value) = super(key, value == '' ? nil : value) })",
    "Jbuilder.class_eval { private def _key(key) = key.to_s.upcase }",
    "Jbuilder.prepend(Module.new { def merge!(content) = super(::Hash === content ? content.except('c') : content) })",
    "Jbuilder.prepend(Module.new { def child! = super { |json| yield json; set!(:child, true) } })",
    "Jbuilder.prepend(Module.new { private def _extract_method_values(item, names) = super(item, names.first(1)) })",
    "Jbuilder.prepend(Module.new { private def _map_collection(items, &) = super.reverse })",
    "Jbuilder.prepend(Module.new { def ignore_nil!(*) = nil })",
    "Jbuilder::KeyFormatter.prepend(Module.new { def format(key) = super.reverse })",
    "JbuilderTemplate.prepend(Module.new { private def _cache_key(*) = 'one' })",
    "JbuilderTemplate.prepend(Module.new { def partial!(*) = nil })",
    "JbuilderTemplate.prepend(Module.new { private def _set_inline_partial(name, *) = set!(name, 'inline') })",
    "JbuilderTemplate.prepend(Module.new { def target! = ::JSON.pretty_generate(::JSON.parse(super)) })",
    "JbuilderTemplate.define_method(:g) { |*| set!(:added, 1) }",
    "ActionView::CollectionRenderer.prepend(Module.new do\n" \
    "def render_collection_with_partial(items, *rest) = super(items.to_a.reverse, *rest) end)",
    "Date.prepend(Module.new { def as_json(*) = year })",
    "Struct.prepend(Module.new { def as_json(*) = to_a })",
    "NilClass.prepend(Module.new { def as_json(*) = 0 })",
    "Hash.prepend(Module.new { def to_json(*) = super.upcase })"
  ].freeze

  SETTINGS = [
    "ActiveSupport.escape_html_entities_in_json = false",
    "ActiveSupport.try(:escape_js_separators_in_json=, !ActiveSupport.try(:escape_js_separators_in_json))",
    "ActiveSupport.use_standard_json_time_format = false",
    "ActiveSupport.time_precision = 6",
    "ActiveSupport.json_encoder = Class.new(ActiveSupport.json_encoder) { def encode(value) = super.tr('1', '2') }",
    "ActiveSupport.json_encoder = ActiveSupport::JSON::Encoding::JSONGemEncoder",
    "Jbuilder.key_format camelize: :lower", "Jbuilder.ignore_nil", "Jbuilder.deep_format_keys"
  ].freeze

  # Ruby code. Half of all seeds have none.
  def self.for(seed)
    random = Random.new(seed)
    seed.odd? ? [] : PATCHES.sample(random.rand(0..2), random:) + SETTINGS.sample(random.rand(0..2), random:)
  end
end

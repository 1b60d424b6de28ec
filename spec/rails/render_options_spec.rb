# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "partial! with the options of render" do
  report = "json.locals local_assigns.except(:json).sort.to_h; json.f self.formats.first(2); json.partial! 'pages/in'"
  partials = {
    "_row.json" => "json.file 'json'; #{report}", "_row.xml" => "json.file 'xml'; #{report}",
    "_row.json+wide" => "json.file 'wide'", "_row.de.json" => "json.file 'de'",
    "_in.json" => "json.inner 'json'", "_in.xml" => "json.inner 'xml'",
    "_flip.json" => "json.before lookup_context.variants; lookup_context.variants = :wide"
  }

  # A view whose `render` is the application's own takes the plain way.
  let(:plain) { controller { helper(Module.new { def render(...) = super }) } } # rubocop:disable Lint/UselessMethodDefinition

  {
    "jbuilder" => ["'pages/row'", "partial: 'pages/row'"],
    "props" => ["partial: 'pages/row'"]
  }.each do |dialect, names|
    define_method(:"deploy_#{dialect}") do |source|
      deploy(partials.merge("show.json" => source).transform_keys { "pages/#{_1}.#{dialect}" })
    end

    options = ["formats: [:json]", "formats: :xml", "formats: %i[text json]", "formats: nil", "object: n",
               "object: nil", "object: n, as: :it", "handlers: [:#{dialect}]", "handlers: nil", "variants: :wide",
               "locale: :de", "formats: [n == 2 ? :xml : :json], object: n, locals: { n: n }"]
    names.product(options).each do |name, option|
      it "gives Rails' answer without its renderer, for #{name}, #{option} in a #{dialect} view" do
        send(:"deploy_#{dialect}", <<~VIEW)
          json.array!([1, 2, 3]) { |n| json.partial! #{name}, #{option}; json.after formats.first(2) }
        VIEW
        ["application/json", "application/json, text/plain"].each do |accept|
          expected = visit("/own", own: plain, accept:)
          expect(ruby_calls(:render_partial_to_object) { expect(visit(accept:)).to eq(expected) }).to eq(0)
        end
      end
    end

    it "keeps a partial's change of the lookup to that call, in a #{dialect} view" do
      send(:"deploy_#{dialect}", "json.array!([1, 2]) { json.partial! partial: 'pages/flip', formats: :json }")
      expect([visit, visit("/own", own: plain)]).to all(eq('[{"before":[]},{"before":[]}]'))
    end

    it "restores the formats after an error, in a #{dialect} view" do
      send(:"deploy_#{dialect}", "(json.partial! partial: 'absent', formats: :xml) rescue json.formats formats")
      expect(visit).to eq('{"formats":["json"]}')
    end

    it "leaves a bad as: to Rails, in a #{dialect} view" do
      send(:"deploy_#{dialect}", "json.partial! partial: 'pages/row', object: 1, as: 'a-b'")
      expect { visit }.to raise_in_template(ArgumentError, /not a valid Ruby identifier/)
    end
  end
end

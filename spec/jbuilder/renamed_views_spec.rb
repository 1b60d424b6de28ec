# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "a view that is renamed from .jbuilder to .props" do
  around { |example| with_config(strict: true, &example) }

  after { %i[key_format= ignore_nil= deep_format_keys=].each { Props::Jbuilder::Defaults.public_send(_1, nil) } }

  describe "under Jbuilder.key_format" do
    before { Props::Jbuilder.key_format camelize: :lower }

    it "is a mistake, which names a key that changed" do
      log = with_config(strict: false) { warnings { expect(page("json.due_at 1")).to eq('{"due_at":1}') } }
      expect(log).to include("show.json.props:1: Jbuilder.key_format does not apply", "due_at is not written as dueAt")
    end

    it "is a mistake in a partial of a Jbuilder view, and under a layout" do
      deploy("pages/show.json.jbuilder" => "json.key_format! :upcase; json.partial! 'pages/part'",
             "pages/_part" => "json.extract!({ due_at: 1 }, :due_at)")
      expect { visit }.to raise_in_template(Props::MistakeError, /dueAt.*_part.json.props:1/)
      expect { page("json.due_at 1", { "layouts/pages" => "json.data { yield }" }) }
        .to raise_in_template(Props::MistakeError, /dueAt.*show.json.props:1/)
    end

    it "is none if no key would change, or if the view, its layout or a setting chooses a format" do
      bodies = [page("json.id 1"), page("json.key_format!; json.partial! 'pages/part'", { "_part" => "json.a_b 1" }),
                page("json.a_b 1", { "layouts/pages" => "json.key_format! :dasherize; yield" }),
                with_config(key_format: :camelize_lower) { page("json.a_b 1") }]
      expect(bodies).to eq(['{"id":1}', '{"a_b":1}', '{"a-b":1}', '{"aB":1}'])
    end

    it "is a mistake to leave deep_format_keys behind" do
      Props::Jbuilder.deep_format_keys
      expect { page("json.key_format! :dasherize") }.to raise_error(Props::MistakeError, /Jbuilder.deep_format_keys/)
    end
  end

  it "is a mistake under Jbuilder.ignore_nil, until it chooses" do
    Props::Jbuilder.ignore_nil
    expect { page("json.a nil") }.to raise_error(Props::MistakeError, /Jbuilder.ignore_nil does not apply/)
    expect([true, false].map { page("json.ignore_nil!(#{_1}); json.a nil") }).to eq(["{}", '{"a":null}'])
  end
end

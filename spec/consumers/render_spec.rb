# frozen_string_literal: true

RSpec.describe "rendering outside a request" do
  def render(**options) = Props.render(renderer: PagesController.renderer, **options)

  let(:deferring) { "json.id post; json.more(defer: :auto) { json.a 1 }" }

  %w[props jbuilder].each do |dialect|
    context "with a #{dialect} view" do
      before do
        require "props_template/jbuilder"
        deploy("posts/show.json.#{dialect}" => "json.title @title; json.post { json.partial! 'posts/post', post: id }",
               "posts/_post.json.#{dialect}" => "json.id post; json.note local_assigns[:note]",
               "layouts/application" => "json.data { yield }")
      end

      it "gives a view's JSON as a plain String, with no layout or newline" do
        expect(render(template: "posts/show", assigns: { title: "é" }, locals: { id: 1 }))
          .to eq('{"title":"é","post":{"id":1,"note":null}}').and be_instance_of(String)
      end

      it "gives an array for a collection in place of the partial's name" do
        post = Struct.new(:n) { def to_partial_path = "posts/post" }
        expect(JSON.parse(render(partial: [post.new(1), post.new(2)])).map { _1.dig("id", "n") }).to eq([1, 2])
      end

      it "refuses an option that it does not know, which could be a choice of fields" do
        expect { render(partial: "posts/post", locals: { post: 1 }, exept: "note") }
          .to raise_error(ArgumentError, /:exept.*Did you mean except/)
      end

      it "chooses fields" do
        expect(render(template: "posts/show", locals: { id: 1 }, only: "post.id")).to eq('{"post":{"id":1}}')
        expect(render(partial: "posts/post", locals: { post: 1 }, except: [:note])).to eq('{"id":1}')
        expect(render(partial: "posts/post", collection: [1, 2], only: "id")).to eq('[{"id":1},{"id":2}]')
      end

      it "gives an array for a collection" do
        expect(render(partial: "posts/post", collection: [1], locals: { note: "a" })).to eq('[{"id":1,"note":"a"}]')
        expect([[], nil].map { render(partial: "posts/post", collection: _1) }).to eq(%w[[] []])
      end

      it "lets each record name its partial" do
        deploy("posts/_post.json.#{dialect}" => "json.id post.id")
        posts = [1, 2].map { Struct.new(:id, :to_partial_path).new(_1, "posts/post") }
        expect(render(collection: posts)).to eq('[{"id":1},{"id":2}]')
      end
    end
  end

  it "uses ApplicationController, which may be for an API" do
    deploy("posts/show" => "json.by controller.class.name")
    stub_const("ApplicationController", ApiController)
    expect(Props.render(template: "posts/show")).to eq('{"by":"ApiController"}')
  end

  it "writes deferred nodes in place, even after a request has cached their placeholders" do
    page("json.partial! 'posts/post', post: 1", { "posts/_post" => "json.cache!('k') { #{deferring} }" })
    full = '{"id":1,"more":{"a":1}}'
    expect([render(template: "pages/show"), render(partial: "posts/post", collection: [1])]).to eq([full, "[#{full}]"])
    expect(visit).to eq('{"id":1,"more":{}}')
  end

  describe "a deferred node in Rails' own renderer" do
    around { |example| with_config(strict: true, &example) }

    it "is a mistake" do
      deploy("posts/_post" => deferring)
      expect { PagesController.render(partial: "posts/post", formats: :json, locals: { post: 1 }) }
        .to raise_in_template(Props::MistakeError, /more is deferred outside a request.*Props\.render.*_post\.json/)
    end

    it "is none if the document lists it" do
      deploy("posts/_post" => "#{deferring}; json.defers json.deferred!.size")
      expect(PagesController.render(partial: "posts/post", formats: :json, locals: { post: 1 }))
        .to eq(%({"id":1,"more":{},"defers":1}\n))
    end
  end

  describe "a builder that was made by hand" do
    calls = <<~RUBY
      json.a(Props::Options.new.partial("pages/part"))
      json.b { json.partial! "pages/part" }
      json.c { json.array! [1, 2], partial: "pages/part" }
      json.d { json.partial! template: "pages/_part", formats: [:json] }
    RUBY
    written = '{"a":{"id":1},"b":{"id":1},"c":[{"id":1},{"id":1}],"d":{"id":1}}'

    it "writes partials, and leaves the view as it was" do
      deploy("pages/_part" => "json.id 1")
      view = PagesController.new.view_context
      json = Props::Template.new(view)
      instance_eval(calls)
      expect([json.result!, view.render(partial: "pages/part", formats: :json)]).to eq(["#{written}\n", %({"id":1}\n)])
    end

    it "keeps them out of the document that the view has open" do
      source = "json.own Props.raw(Props::Template.new(self).then { |json| #{calls}; json.result! }.chomp)"
      expect(page(source, { "_part" => "json.id 1" })).to eq(%({"own":#{written}}))
    end
  end

  it "says what to write in place of a name with no keyword" do
    expect { Props.render("issues/issue", issue: 1) }
      .to raise_error(ArgumentError, include('Write Props.render(partial: "issues/issue", locals: { issue: })'))
    expect { Props.render(Object.new) }.to raise_error(ArgumentError, include("Write Props.render(partial: ...)"))
  end
end

# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "what a choice of fields hides" do
  def chosen(assigns = {}, **options) = visit(**assigns) { render(**options) }

  %w[props jbuilder].each do |dialect|
    context "with a #{dialect} view" do
      define_method(:show) do |source, others = {}|
        files = { "pages/show" => source, **others }
        deploy(files.transform_keys { _1.include?(".") ? _1 : "#{_1}.json.#{dialect}" })
      end

      describe "under a key format" do
        it "is named in either spelling, at each step" do
          show("json.key_format! camelize: :lower; json.team_lead { json.user_id 1; json.api_token 2 }")
          expect(%w[team_lead.api_token teamLead.api_token team_lead.apiToken].map { chosen(except: _1) })
            .to all(eq('{"teamLead":{"userId":1}}'))
        end

        ["camelize: :lower", "->(key) { key.camelize(:lower) }"].each do |format|
          it "stays hidden on a hit of a block that sets the format #{format}" do
            show("json.cache!('k') { json.key_format!(#{format}); json.user_id 1; json.api_token 2 }")
            expect([chosen, chosen(except: "api_token")]).to eq(['{"userId":1,"apiToken":2}', '{"userId":1}'])
          end
        end

        { "json.merge! JSON.parse(render('pages/text'))" => "json.cache!('k') { %s }",
          "json.array! [1], partial: 'pages/row', as: :row, **@options" => "%s" }
          .each do |call, around|
          it "stays hidden on a hit of #{call}" do
            row = "json.key_format! ->(key) { key.upcase }; json.a 1; json.pin 2"
            text = "json.key_format! :upcase; json.a 1; json.pin 2"
            show(format(around, call), "pages/_row" => row, "pages/_text.json.jbuilder" => text)
            pages = [nil, "pin"].map { chosen({ options: { cached: true } }, except: _1).delete("[]") }
            expect(pages).to eq(['{"A":1,"PIN":2}', '{"A":1}'])
          end
        end

        it "says once that it keeps a view from the cache" do
          show("json.cache!('k') { json.key_format! ->(key) { key }; json.pin 1 }")
          allow(Props::Log).to receive(:warn)
          2.times { chosen(except: "pin") }
          expect(Props::Log).to have_received(:warn).once.with(/show.json.#{dialect} does not use the cache/)
        end

        it "still comes from the cache if the format is a literal" do
          show("json.cache!('k') { json.key_format! camelize: :lower; json.run @run; json.api_token 2 }")
          chosen({ run: 1 })
          expect(chosen({ run: 2 }, except: "api_token")).to eq('{"run":1}')
        end

        it "is hidden in a collection of Props.render" do
          show("", "pages/_row" => "json.key_format! ->(key) { key.upcase }; json.id row; json.pin 2")
          json = Props.render(partial: "pages/row", collection: [1], except: "pin", renderer: PagesController.renderer)
          expect(json).to eq('[{"ID":1}]')
        end
      end

      it "is split on commas inside an Array for except:, and never for only:" do
        show("json.a 1; json.b 2; json.c 3; json.set! 'a,b', 4")
        expect([chosen(except: ["a,b"]), chosen(only: ["a,b"])]).to eq(['{"c":3}', '{"a,b":4}'])
      end

      it "is found by wildcards, and by a backslash if it is named like one" do
        show("json.partial! 'pages/tree', n: 0",
             "pages/_tree" => "json.pin 1; json.set! '*', 2; json.kid { json.partial! 'pages/tree', n: 1 } if n.zero?")
        expect(["**.pin", "*.pin", "\\*", "**.\\*"].map { chosen(except: _1) }).to eq(
          ['{"*":2,"kid":{"*":2}}', '{"pin":1,"*":2,"kid":{"*":2}}', '{"pin":1,"kid":{"pin":1,"*":2}}',
           '{"pin":1,"kid":{"pin":1}}']
        )
      end

      describe "in a view's own render" do
        before do
          show("", "pages/_card" => "json.id 1; json.pin 2", "pages/card" => "json.id 1; json.pin 2",
                   "pages/_note.html.erb" => "a", "pages/page.html.erb" => "<%= raw instance_exec(&@call) %>")
        end

        def rendered(&call) = visit(accept: "text/html", call:) { render :page }

        it "stays hidden" do
          calls = [proc { render partial: "pages/card", formats: :json, except: "pin" },
                   proc { render template: "pages/card", formats: :json, only: "id" }]
          expect(calls.map { rendered(&_1).chomp }).to all(eq('{"id":1}'))
        end

        it "raises where it cannot" do
          expect { rendered { render partial: "pages/card", formats: :json, collection: [1], except: "pin" } }
            .to raise_error(/cannot choose from a collection/)
          expect { rendered { render partial: "pages/card", formats: :json, locals: { except: "pin" } } }
            .to raise_error(/is given except: as a local, and never reads it/)
        end

        it "is nothing for HTML" do
          calls = [proc { render partial: "note", only: 5 }, proc { render "note", except: 5 },
                   proc { render template: "pages/_note", except: 5 }]
          expect(calls.map { rendered(&_1) }).to all(eq("a"))
        end
      end

      it "leaves except: to a partial that reads it as a local, and reports one that does not" do
        show("json.partial! @name, except: 1", "pages/_own" => "json.a local_assigns[:except]",
                                               "pages/_card" => "json.a({}.except(local_assigns[:b])) # All except b.")
        with_config(strict: true) do
          expect(visit(name: "pages/own")).to eq('{"a":1}')
          expect { visit(name: "pages/card") }.to raise_error(/never reads it/)
        end
      end

      describe "by a path that no key has" do
        before do
          show(<<~RUBY, "pages/_row" => "json.extract!({ id: row, tag_line: 1 }, :id, :tag_line)")
            json.key_format! camelize: :lower
            json.rows [1], partial: "pages/row", as: :row
            json.admin { json.pin 1 } if @admin
            json.meta @meta
          RUBY
        end

        around { |example| with_config(strict: true, &example) }

        %w[pin rows.tag_lines row.id admin.pin.x].each do |path|
          it "is a mistake for #{path}" do
            expect { chosen(except: ["rows.id", path]) }.to raise_error(/except: "#{path}" hides nothing/)
          end
        end

        it "is none for a key that may be written" do
          expect(chosen(except: "admin.pin,meta.a.b,rows.tagLine,**.tag_line,*.id")).to eq('{"rows":[{}],"meta":null}')
        end
      end

      {
        "json.meta { @hide = true }" => "@hide",
        "hide = false; json.meta { json.inner { hide ||= true } }" => "hide",
        "a = b = nil; json.meta { a, b = 1, 2 }" => "b",
        "seen = []; json.meta([1]) { |id| seen << id }" => "seen.any?",
        "box = Struct.new(:n).new(0); json.meta { box.n += 1 }" => "box.n == 1",
        "rows = [{}]; json.meta(rows) { |row| row[:hide] = true }" => "rows.first[:hide]",
        "rows = [{ a: 1 }]; json.meta { json.x rows.find { true }.delete(:a) }" => "rows.first.empty?",
        "seen = Set.new; json.meta { json.x 1 if seen.add?(1) }" => "seen.any?",
        "seen = Set.new; json.meta { seen.merge([1]); json.x 1 }" => "seen.any?",
        "seen = []; other = seen; json.meta { other << 1 }" => "seen.any?",
        "@seen = []; @other = @seen; json.meta { @other << 1 }" => "@seen.any?",
        "seen = []; json.meta { (@never ? [] : seen) << 1 }" => "seen.any?",
        "json.meta { json.x render('pages/inner').to_s }" => "@hide",
        "json.meta { json.partial! 'pages/outer' }" => "@hide",
        "json.meta [1].first(1), partial: 'pages/inner', as: :n" => "@hide",
        "name = 'pages/inner'; json.meta { json.partial! name }" => "@hide",
        "json.set!('meta'.dup) { @hide = true }" => "@hide",
        "hide = -> { @hide = true }; json.meta { hide.call }" => "@hide",
        "json.meta { json.x 1; return }" => "false"
      }.each do |effect, test|
        it "is all that the full page hides, after #{effect}" do
          next if dialect == "jbuilder" && effect.include?("return") # Such a view gives no JSON.

          show("json.id 1; #{effect}; json.email 'secret' unless #{test}",
               "pages/_outer" => "json.a { json.partial! 'pages/inner' }", "pages/_inner" => "@hide = true; json.x 1")
          expect([chosen(only: "id,email"), chosen(except: "meta")]).to all(eq('{"id":1}'))
        end
      end

      it "is all that the layout hides" do
        show("json.a { @state[:hide] = true }", "layouts/pages.json.erb" => "<%= yield %>",
                                                "layouts/own.json.props" => "yield json; json.s 1 unless @state[:hide]")
        expect(chosen({ state: {} }, except: "a", layout: "own")).to eq("{}")
      end

      it "says once why a block runs that is not chosen" do
        show("json.a 1\njson.b { @n = 1 }")
        allow(Props::Log).to receive(:warn)
        2.times { chosen(only: "a") }
        expect(Props::Log).to have_received(:warn).once.with(/blocks under b run even where .*show.json.#{dialect}:2/)
      end

      it "counts a partial's local as a variable outside its block" do
        show("json.partial! 'pages/card', hide: false",
             "pages/_card" => "json.meta { hide = true }; json.email(hide ? nil : 'secret')")
        expect(chosen(only: "email")).to eq('{"email":null}')
      end

      it "still skips a block whose variables are its own, beside one that has an effect" do
        show(<<~RUBY, "pages/_note.html.erb" => "", "pages/_other" => "@n = 2")
          json.a { sum = 0; list = []; [1].each { sum += 1; list << 1 }; raise "ran" }
          json.b { |_| sum = 1; @log << sum; raise "ran" }
          json.e { @runs[:e] += 1; json.x [@list.first!, @list.find_by!(id: 1).id]; json.y render("note"); raise "ran" }
          json.f { json.z @markdown.render(@text); @list.each { |n| json.set! n, n }; raise "ran" }
          json.c { @n = 1; json.big "x" * 100_000 }
          json.d @n
        RUBY
        answers = [false, true].map do |stream|
          visit do
            response.etag = "page" # Rails 7.2 fails if Rack::ETag reads one of its own streams.
            render only: "d", stream:
          end
        end
        expect(answers).to all(eq('{"d":1}'))
      end
    end
  end

  it "is named as the view writes it, under the application's key format" do
    deploy("pages/show" => "json.user_id 1; json.cache!('k') { json.api_token 2 }")
    with_config(key_format: :camelize_lower) do
      expect([chosen, chosen(except: "api_token")].last).to eq('{"userId":1}')
    end
  end

  ["render partial: 'card', locals: { json: }, except: 'pin'",
   "json.partial! partial: 'pages/card', locals: {}, except: 'pin'",
   "json.partial! partial: 'pages/card', collection: [1], as: :n, locals: {}, except: 'pin'"].each do |call|
    it "is never sent by a partial that writes to its caller's builder, in #{call}" do
      deploy("pages/show.json.jbuilder" => call, "pages/_card.json.jbuilder" => "json.pin 1")
      expect { visit }.to raise_error(/writes to its caller's builder/)
    end
  end

  it "can be under a key named call in a props view" do
    deploy("pages/show" => "json.call { json.x 1; @n = 1 }; json.n @n")
    expect(with_config(strict: true) { [chosen(except: "call.x"), chosen(only: "n")] })
      .to eq(['{"call":{},"n":1}', '{"n":1}'])
  end

  it "is never lifted by a second choice in one props document" do
    deploy("pages/show" => "render partial: 'card', except: 'id'; json.pin 1", "pages/_card" => "json.id 1; json.n 2")
    expect(chosen).to eq('{"n":2,"pin":1}')
    expect { chosen(except: "pin") }.to raise_error(/inside a view that has a choice/)
  end

  it "is in no path of a deferred node or a fragment, from a hit too" do
    layout = "json.data { yield json }; json.paths(json.deferred!.pluck(:url) + json.fragments!.pluck(:path))"
    deploy("layouts/pages" => layout, "pages/_card" => "json.x 1", "pages/show" => <<~RUBY)
      json.rows(cache: "k") do
        json.array!([{ email: "a@b" }], key: :email) do |_|
          json.more(defer: :auto) {}
          json.card with.partial("card").fragment("card")
        end
      end
    RUBY
    expect(Array.new(2) { JSON.parse(chosen(except: "rows.email"))["paths"].tap { chosen } })
      .to all(eq(["/page?props_at=data.rows.0.more", "data.rows.0.card"]))
  end
end

# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "render only: and except:" do
  def chosen(assigns = {}, **options) = visit(**assigns) { render(**options) }

  %w[props jbuilder].each do |dialect|
    context "with a #{dialect} view" do
      define_method(:show) do |source, others = {}|
        files = { "pages/show" => source, **others }
        deploy(files.transform_keys { _1.include?(".") ? _1 : "#{_1}.json.#{dialect}" })
      end

      it "keeps the view's order, and runs no other block or partial" do
        show(<<~RUBY, "pages/_row" => "raise 'ran'")
          json.title "Shelf"
          json.posts([1, 2]) { |id| json.id id; json.author { raise "ran" } }
          json.rows [1], partial: "pages/row", as: :row
        RUBY
        [" posts.id, title,", %i[posts.id title]].each do |only|
          expect(chosen(only:)).to eq('{"title":"Shelf","posts":[{"id":1},{"id":2}]}')
        end
      end

      it "chooses everything for nil, and nothing for no path or one that matches nothing" do
        show("json.a 1; json.b nil")
        expect([nil, "", [], "c", "a.x", "b.x"].map { chosen(only: _1) })
          .to eq(['{"a":1,"b":null}', "{}", "{}", "{}", "{}", '{"b":null}'])
      end

      it "names keys as they are written, inside values too" do
        show(<<~RUBY)
          json.key_format! camelize: :lower
          json.due_on({ x_y: 1, z: Struct.new(:p, :q).new(1, 2), raw: Props.raw('[{"p": 1.5, "q": 2}]') })
          json.merge!({ "b" => 1, "c" => 2 })
        RUBY
        expect(chosen(only: "dueOn,c,due_on", except: "dueOn.x_y,dueOn.z.p,dueOn.raw.q"))
          .to eq('{"dueOn":{"z":{"q":2},"raw":[{"p":1.5}]},"c":2}')
      end

      it "loads nothing that is not chosen", :database do
        show(<<~RUBY)
          json.extract! @book, :id, :notes
          json.all Note.all
          json.each(Note.all) { |note| json.id note.id }
          json.meta({ kept: 1, notes: Note.all })
        RUBY
        book = Book.create!(id: 7)
        expect(queries do
                 expect(chosen({ book: }, only: "id,meta.kept")).to eq('{"id":7,"meta":{"kept":1}}')
               end).to eq([])
      end

      it "evaluates no argument that only reads, but any that may change something", :database do
        show(<<~RUBY)
          queue = [Book.new, Book.new]
          json.first Book.first, :id
          json.count Note.where(book_id: 1).count
          json.url missing_url(Book.last)
          json.next queue.shift, :id
          json.total((left = queue).size)
          json.left left.size
        RUBY
        expect(queries { expect(chosen(only: "left")).to eq('{"left":1}') }).to eq([])
      end

      it "chooses among the columns of records", :database do
        show("json.array!(Book.order(:id)) { |book| json.id book.id; json.title book.title; json.code book.code }")
        Book.create!(title: "Emma", code: "e")
        expect(same_both_ways { chosen(except: "id,code") }).to eq('[{"title":"Emma"}]')
      end

      it "reaches into a partial of the other dialect, and of ERB" do
        other = dialect == "props" ? "jbuilder" : "props"
        show("json.a { json.partial! partial: 'pages/x', handlers: %i[#{other}] }
              json.b { json.partial! partial: 'pages/y', handlers: %i[erb] }",
             "pages/_x.json.#{other}" => "json.p 1; json.q 2", "pages/_y.json.erb" => '{"p": 1, "q": 2}')
        expect(chosen(only: "a.p,b.q")).to eq('{"a":{"p":1},"b":{"q":2}}')
      end

      it "starts at the view's own root under a layout" do
        layouts = { "layouts/pages.json.props" => "json.a 0; json.data { yield json }; json.b 0",
                    "layouts/flat.json.props" => "json.x 0; yield json; json.y 0",
                    "layouts/text.json.erb" => "[<%= raw yield.strip %>]" }
        show("json.a 1; json.b 2", layouts)
        expect(%w[pages flat text].map { chosen(only: "b", layout: _1) })
          .to eq(['{"a":0,"data":{"b":2},"b":0}', '{"x":0,"b":2,"y":0}', '[{"b":2}]'])
        expect(chosen(only: "b", stream: true)).to eq('{"a":0,"data":{"b":2},"b":0}')
      end

      it "applies once to a partial that renders itself" do
        show("", "pages/_tree" => "json.n n; json.kid { json.partial! 'pages/tree', n: n + 1 } if n < 2")
        expect(chosen(partial: "tree", locals: { n: 0 }, only: "kid.kid")).to eq('{"kid":{"kid":{"n":2}}}')
      end

      it "never stores a pruned entry, and prunes a hit" do
        show("json.cache!('k') { json.a 1; json.b { json.c @run; json.d 3 } }")
        expect([chosen({ run: 1 }, only: "a"), chosen({ run: 1 }), chosen({ run: 2 }, only: "b.c")])
          .to eq(['{"a":1}', '{"a":1,"b":{"c":1,"d":3}}', '{"b":{"c":1}}'])
      end

      it "stores an entry from which nothing was left out" do
        show("json.a 1; json.cache!('k') { json.b @run }")
        expect([1, 2].map { chosen({ run: _1 }, except: "a") }).to all(eq('{"b":1}'))
      end

      it "works in an API controller, and leaves the next render whole" do
        show("json.a 1; json.b 2")
        body = visit("/api") do
          render plain: [render_to_string("pages/show", only: :a), render_to_string("pages/show")].join
        end
        expect(body.delete("\n")).to eq('{"a":1}{"a":1,"b":2}')
      end
    end
  end

  context "with Jbuilder's meaning" do
    def show(source) = deploy("pages/show.json.jbuilder" => source)

    it "keeps a block whose keys are all left out, but not one that is blank" do
      show("json.ignore_nil!; json.array!([1, nil]) { |n| json.extract!({ n: n }, :n) }")
      expect(chosen(only: "other")).to eq("[{}]")
    end

    it "shows a collection's own map the keys that are not chosen" do
      rows = Class.new(Array) { def map = super.reject { _1["draft"] } }[1, 2]
      show("json.array!(@rows) { |n| json.n n; json.draft n == 2 }")
      expect([chosen({ rows: }, only: "n"), chosen({ rows: }, except: "draft")]).to all(eq('[{"n":1}]'))
    end

    it "prunes the value that replaces another" do
      show("json.a { json.x 1 }; json.a 2; json.b 1; json.b({ x: 1, y: 2 })")
      expect(chosen(only: "a.x,b.x")).to eq('{"b":{"x":1}}')
    end

    it "stores the whole response for cache_root!" do
      show("json.cache_root!('k') { json.a @run; json.b @run }")
      expect([chosen({ run: 1 }, only: "a"), chosen({ run: 2 }, only: "b")]).to eq(['{"a":1}', '{"b":1}'])
    end

    it "gives the same answer on the jbuilder gem, and from that gem's own handler" do
      skip "The jbuilder gem is not installed." unless attempt(RbConfig.ruby, "-e", "gem 'jbuilder'").last
      program = <<~RUBY
        ["logger", "rails", "action_controller/railtie", "jbuilder", ARGV[0]].each { |name| require name }
        Class.new(Rails::Application) { config.eager_load = false; config.logger = Logger.new(nil) }.initialize!
        source = "json.a 1; json.b { json.c 1; json.d 2 }; json.attributes!['b']['d'] += 1"
        print ActionController::Base.render(inline: source, type: :jbuilder, only: "b", except: "b.c")
      RUBY
      answers = %w[props_template/jbuilder props_template].map do |library|
        run!(RbConfig.ruby, *$LOAD_PATH.map do
                              "-I#{_1}"
                            end, "-e", program, library, chdir: Dir.mktmpdir("gem", Rails.root))
      end
      expect(answers).to all(end_with('{"b":{"d":3}}'))
    end

    it "hides a key as the view writes it under that gem's key format, and leaves no client's word with that gem" do
      skip "The jbuilder gem is not installed." unless attempt(RbConfig.ruby, "-e", "gem 'jbuilder'").last
      program = <<~RUBY
        ["logger", "rails", "action_controller/railtie", "jbuilder", ARGV[0]].each { |name| require name }
        Class.new(Rails::Application) { config.eager_load = false; config.logger = Logger.new(nil) }.initialize!
        Jbuilder.key_format camelize: :lower
        source = "json.user_id 1; json.api_token 2; json.attributes!"
        own_format = "; json.key_format!(->(key) { key.upcase }); json.pin 3" if ARGV[0].end_with?("jbuilder")
        except = "api_token,pin,made_up"
        print ActionController::Base.render(inline: source + own_format.to_s, type: :jbuilder, except:)
        print Jbuilder.class_variable_get(:@@key_formatter).inspect.include?("made_up")
      RUBY
      ruby = [RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", program]
      chdir = Dir.mktmpdir("gem", Rails.root)
      answers = %w[props_template/jbuilder props_template].map { run!(*ruby, _1, chdir:) }
      expect(answers).to all(end_with('{"userId":1}false'))
    end

    it "shows attributes! all that the view has set" do
      show("json.a 1; json.count json.attributes!.size")
      expect(chosen(only: "count")).to eq('{"count":1}')
    end
  end

  context "with deferred nodes and fragments" do
    def show(source)
      layout = "json.data(dig: params[:at]) { yield json }; json.paths((json.deferred! + json.fragments!).pluck(:path))"
      deploy("pages/show" => source, "layouts/pages" => layout, "pages/_card" => "json.x 1; json.y 2")
    end

    it "reports only those that were written, from a hit too, whatever their keys look like" do
      show(<<~RUBY)
        json.a(cache: "k") do
          json.set!("1", defer: :auto) {}
          json.set!("2", defer: :auto) {}
          json.card with.partial("card").fragment("card")
        end
        json.b(cache: "l") { json.c(defer: [:manual, { placeholder: "..." }]) {} }
      RUBY
      2.times do
        expect(chosen(only: "a.2,b.c.x")).to eq('{"data":{"a":{"2":{}},"b":{}},"paths":["data.a.2"]}')
        chosen
      end
    end

    it "prunes a dig's node by its path in the whole view" do
      show("json.card with.partial('card')")
      expect(visit("/page?at=data.card") { render only: "card.y" }).to eq('{"data":{"y":2},"paths":[]}')
    end
  end

  context "with other templates" do
    it "prunes the JSON of another handler at the end" do
      deploy("pages/show.json.erb" => '{"a": 1, "b": 2}', "pages/_part.json.erb" => '{"a": 1, "b": 2}')
      expect([chosen(except: "a"), chosen(partial: "part", except: "a")]).to all(eq('{"b":2}'))
    end

    it "refuses output that it cannot choose from" do
      deploy("pages/show.json.erb" => "{", "pages/_row" => "json.a 1")
      expect { chosen(except: "a") }.to raise_error(ArgumentError, /show.json.erb, whose output is not JSON/)
      expect { chosen(partial: "row", collection: [1], except: "a") }.to raise_error(ArgumentError, /a collection/)
    end

    it "prunes another handler's JSON that is to be streamed" do
      deploy("pages/show.json.erb" => '{"a": 1, "b": 2}', "layouts/text.json.erb" => "[<%= yield %>]")
      answers = [false, "text"].map do |layout|
        visit do
          response.etag = "page" # Rails 7.2 fails if Rack::ETag reads one of its own streams.
          render except: "a", stream: true, layout:
        end
      end
      expect(answers).to eq(['{"b":2}', '[{"b":2}]'])
    end

    it "knows JSON by its media type, and by the request's if the file names none" do
      Mime::Type.register("application/geo+json", :geojson)
      deploy("pages/show.erb" => '{"a": 1, "b": 2}', "pages/map.geojson.erb" => '{"a": 1, "b": 2}')
      expect([chosen(except: "a"), visit(accept: "application/geo+json") { render :map, except: "a" }])
        .to all(eq('{"b":2}'))
    ensure
      Mime::Type.unregister(:geojson)
    end

    it "refuses a collection of JSON partials, whichever format the request prefers" do
      deploy("pages/_row" => "json.a 1", "pages/_line.html.erb" => "a")
      expect { visit(accept: "*/*") { render partial: "row", collection: [1], except: "a" } }
        .to raise_error(ArgumentError, /a collection/)
      expect(chosen(partial: "line", collection: [1], formats: :html, except: "a")).to eq("a")
    end

    it "leaves render html: alone in a request for JSON" do
      expect(chosen(html: "text", except: "a")).to eq("text")
    end

    it "leaves HTML and render json: alone" do
      deploy("pages/show.html.erb" => "<%= render(partial: 'part', formats: :json).strip %>",
             "pages/_part" => "json.a 1")
      expect(visit(accept: "text/html") { render only: "b" }).to eq("{&quot;a&quot;:1}")
      expect(chosen(json: { a: { b: 1 }, c: 2 }, only: %i[a b])).to eq('{"a":{"b":1}}')
    end
  end

  context "with a choice from the request" do
    before { deploy("pages/show" => "json.a 1; json.b 2") }

    it "takes 1,000 paths and 16 KB" do
      expect([Array.new(1000, "a"), "a,#{"." * 16_382}"].map { chosen(only: _1) }).to all(eq('{"a":1}'))
    end

    { Array.new(1001, "a") => /limit of 1,000 paths/, "a," * 1001 => /limit of 1,000 paths/,
      "a" * 16_385 => /limit of 16 KB/, ["a" * 9000] * 2 => /limit of 16 KB/, "\xFF" => /not valid UTF-8/,
      [["a"]] => /not an Array with Array/, [nil] => /with NilClass/, false => /not FalseClass/,
      ActionController::Parameters.new(a: "b") => /not ActionController::Parameters/ }.each do |value, message|
      it "refuses #{value.inspect.truncate(24)}, before a stream starts" do
        %i[only except].each do |option|
          expect { respond { render(option => value, stream: true) } }
            .to raise_error(Props::InvalidFieldsError, message)
        end
      end
    end

    it "has Rails answer that with 400" do
      expect(ActionDispatch::ExceptionWrapper.new(nil, Props::InvalidFieldsError.new).status_code).to eq(400)
    end

    it "gives each choice an ETag of its own, in the way that the docs show" do
      own = controller { etag { params[:fields] } }
      ask = lambda do |fields, etag|
        action = proc { render only: params[:fields] if stale?(etag: "post-1") }
        env = { "HTTP_ACCEPT" => "application/json", "HTTP_IF_NONE_MATCH" => etag, "spec.assigns" => { own: } }
        response = Rails.application.call(Rack::MockRequest.env_for("/own?fields=#{fields}", **env,
"spec.action" => action))
        read(response).then { [response[0], response[1]["ETag"]] }
      end
      _, etag = ask.call("a", "")
      expect(%w[a b].map { ask.call(_1, etag).first }).to eq([304, 200])
    end
  end
end

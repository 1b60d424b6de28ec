# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "partials that an earlier document found" do
  %w[props jbuilder].each do |extension|
    context "in a #{extension} view" do
      define_method(:write) do |files, root = Dir.mktmpdir("views", Rails.root)|
        files.each do |name, value|
          FileUtils.mkdir_p(File.dirname(path = "#{root}/#{name}.#{extension}"))
          File.write(path, "json.v #{value}")
        end
        root
      end

      def value(...) = visit_json(...)[:v]

      let(:root) { PagesController.view_paths.first.path }

      before do
        deploy("pages/show.json.#{extension}" => "json.partial! @name || 'x', **@locals.to_h")
        write({ "pages/_x.json" => 1, "pages/_x.de.json" => 2, "pages/_x.json+wide" => 3, "other/_x.json" => 4,
                "pages/_n.json" => "defined?(n)" }, root)
      end

      it "are not looked up again" do
        visit
        lookups = %w[pages/x pages/x].map { |name| ruby_calls(:detail_args_for) { visit(name:) } }
        expect(lookups.last).to eq(lookups.first - 1)
      end

      it "follow the request's locale, variant and prefixes" do
        values = Array.new(2) do
          [value, I18n.with_locale(:de) { value }, value { request.variant = :wide },
           value { lookup_context.prefixes = %w[other pages] }]
        end
        expect(values).to all(eq([1, 2, 3, 4]))
      end

      it "follow the request's view paths" do
        themes = [7, 8].map { write({ "pages/_x.json" => _1 }) }
        expect([nil, *themes, nil].map { |theme| value { prepend_view_path theme if theme } }).to eq([1, 7, 8, 1])
      end

      it "follow the names of the locals" do
        expect([{}, { n: 1 }, {}].map { |locals| value(name: "n", locals:) }).to eq([nil, "local-variable", nil])
      end

      it "are dropped when Rails reloads its views, or one folder" do
        reloads = [-> { ActionView::LookupContext::DetailsKey.clear },
                   -> { PagesController.view_paths.each(&:clear_cache) }]
        reloads.each.with_index(10) do |reload, number|
          visit
          write({ "pages/_x.json" => number }, root)
          reload.call
          expect(value).to eq(number)
        end
      end

      it "are not shared where the application's own resolver finds them" do
        chosen = []
        themed = Class.new(ActionView::FileSystemResolver) do
          (instance_methods & %i[find find_all]).each do |finder|
            define_method(finder) { |name, prefix, *rest| super(name, name == "x" ? chosen.last : prefix, *rest) }
          end
        end
        PagesController.view_paths = [themed.new(root)]
        expect(%w[pages other].map { chosen.push(_1) && value }).to eq([1, 4])
      end

      it "are bounded" do
        stub_const("Props::PartialLookups::MAX_PER_NAME", 3)
        10.times { |number| visit(locals: { "n#{number}": 1 }) }
        memories = ActionView::LookupContext::DetailsKey.digest_caches
        tables = memories.filter_map { _1[:props_template_partials] }.flat_map(&:values)
        expect(tables.flat_map(&:values).map(&:size)).to eq([3])
      end
    end
  end

  it "follow a change of Partialer.lookup_options" do
    deploy("pages/show" => "json.a with.partial('x')", "pages/_x" => "json.v 1", "pages/_x.json.erb" => '{"v":2}')
    first = visit
    allow(Props::Partialer).to receive(:lookup_options).and_return(handlers: [:erb])
    expect([first, visit]).to eq(['{"a":{"v":1}}', '{"a":{"v":2}}'])
  end
end

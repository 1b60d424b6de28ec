# frozen_string_literal: true

require_relative "../support/own_process"

RSpec.describe "a version of Rails that has not been tested", :database do
  include OwnProcess

  it "is any other minor version, and the prereleases of a tested one" do
    tested = %w[6.0.6 6.1.0 7.2.3.1 8.1.0.alpha 8.1.0.rc1 8.1.0 8.1.4.rc1 8.2.0.alpha 8.2.0 8.10.0 9.0.0]
             .select { Props::TestedRails.include?(Gem::Version.new(_1)) }
    expect(tested).to eq(%w[6.1.0 7.2.3.1 8.1.0 8.1.4.rc1])
  end

  it "is what `rake spec:rails` was given, and no installed gem", if: ENV.key?("RAILS_CHECKOUT") do
    files = [Rails, ActionView, ActionPack, ActiveRecord, ActiveSupport]
            .map { File.realpath(_1.method(:gem_version).source_location.first) }
    expect(files).to all(start_with(File.realpath(ENV.fetch("RAILS_CHECKOUT"))))
  end

  let(:views) do
    { "show.json.jbuilder" => "json.array! Book.order(:id), partial: 'pages/book', as: :book",
      "_book.json.jbuilder" => <<~RUBY, "kept.json.jbuilder" => "json.cache!(Book.first) { json.run $run += 1 }" }
        json.extract! book, :title, :created_at
        json.now Time.utc(2025)
        json.url book_path(book)
        json.notes book.notes, :text
      RUBY
  end

  # The gem is told that no version is tested, because a false version would mislead Rails too.
  def untested(script)
    own_process(views, <<~RUBY, variables: { "PROPS_TEMPLATE_ALLOW_UNTESTED_RAILS" => nil })
      def (Props::TestedRails).running? = false
      Props.config.batch_loading = true
      #{script}
    RUBY
  end

  let(:counting) do
    <<~RUBY
      def count_calls
        calls = %w[Book#title ActiveSupport::TimeWithZone#as_json Time#as_json ActionView::Template#render path_for
                   render_collection_with_partial].index_with(0)
        count = lambda do |call|
          type = (call.self.class if Kernel === call.self)
          name = [call.callee_id.name, "\#{type}#\#{call.callee_id}"].find { calls.key?(_1) }
          calls[name] += 1 if name && !call.path.include?("/lib/props_template")
        end
        get("show")
        queries = 0
        ActiveSupport::Notifications.subscribed(proc { queries += 1 }, "sql.active_record") do
          say TracePoint.new(:call, &count).enable { get("show") }
        end
        say [*calls.values, queries].join(" ")
      end
    RUBY
  end

  it "gets each call of the plain way, and one line in the log, until it is allowed" do
    notice, plain, plain_calls, quick, quick_calls = untested(<<~RUBY)
      #{counting}
      count_calls
      Props.config.allow_untested_rails = true
      count_calls
    RUBY
    expect(notice).to match(/Rails \S+ has not been tested .* batch loading are off\..*\.allow_untested_rails = true/)
    expect([plain_calls, quick_calls, quick]).to eq(["2 2 2 3 2 1 3", "0 0 0 1 1 0 2", plain])
  end

  it "gets none of the patches of batch loading" do
    expect(untested("get('show'); say Book.ancestors.grep(proc { _1.name&.start_with?('Props') })").last).to eq("[]")
  end

  it "has the same cache entries whether it is allowed or not" do
    lines = untested("$run = 0; say get('kept'); Props.config.allow_untested_rails = true; say get('kept')")
    expect(lines.last(2)).to all(eq('{"run":1}'))
  end

  it "is named by explain" do
    lines = untested(<<~RUBY)
      Props.config.explain = true
      def (Props::Log).info(text) = text.lines.grep(/Every shortcut/).each { say _1.strip }
      get("show")
    RUBY
    expect(lines.last).to eq("Every shortcut is off, because this Rails has not been tested.")
  end

  it "is named by status" do
    lines = untested(<<~RUBY)
      2.times do
        Props::Status.new.to_s.lines.grep(/tested/).each { say _1.strip }
        Props.config.allow_untested_rails = true
      end
    RUBY
    expect(lines.grep_v(/\Aprops_template_rs/))
      .to match([/are off\. Upgrade/, /\AEvery shortcut, because/, /, and allow_untested_rails is true\.\z/])
  end
end

# frozen_string_literal: true

require_relative "../support/new_application"

# An `sh` block is run, a `ruby` block whose first line names a file is written, and a `json` block is the answer to
# the command before it.
RSpec.describe "docs/getting-started.md", :generators do
  def run_in(app, commands)
    return app.sh("set -e\n#{commands}") unless commands.start_with?("curl")

    app.serve { |url| app.sh(commands.sub("http://localhost:3000", url)) }
  end

  it "works step by step" do
    steps = File.read("#{Processes::PROJECT}/docs/getting-started.md").scan(/^```(\w+)\n(.*?)^```/m)
    app = NewApplication.new("--api", gems: %w[rspec-rails])
    output = nil
    steps.each do |language, text|
      case language
      when "sh" then output = run_in(app, text)
      when "ruby" then app.write(text[/\A# (\S+)/, 1], text)
      when "json" then expect(output).to eq(text)
      end
    end
    expect([steps.count { _1.first == "json" }, output]).to match([be >= 4, match(/^\d examples, 0 failures/)])
  end
end

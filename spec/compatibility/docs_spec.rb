# frozen_string_literal: true

require "stringio"

# A Ruby block is a view file if its first line names one, a template if it ends in `# => JSON`, and else a script.
RSpec.describe "the documentation" do
  user = Struct.new(:id, :first_name)
  let(:users) { [user.new(1, "Ada"), user.new(2, "Lin")] }

  pages = Dir.glob("{README.md,CHANGELOG.md,docs/*.md}", base: Processes::PROJECT).to_h do |name|
    [name, File.read(File.join(Processes::PROJECT, name), encoding: "UTF-8")]
  end

  pages.each do |name, text|
    # spec/system/guide_spec.rb runs the guide in an application of its own.
    blocks = name.end_with?("getting-started.md") ? [] : text.scan(/^```ruby\n(.*?)^```/m).flatten
    files, examples = blocks.partition { _1.match?(/\A# \S+\.props\n/) }
    files = files.to_h { [_1[/\S+\.props/], _1] }
    layouts, partials = files.partition { |path, _| path.start_with?("layouts/") }.map(&:to_h)

    examples.each do |source|
      it "#{name} is right about #{source.lines.first.strip}" do
        if (json = source[/^# => (.*)/, 1])
          expect(page("users = @users; user = users.first\n#{source}", partials, users:)).to eq(json)
        else
          result = instance_eval(source)
          source[/# returns (.*)/, 1]&.then { expect(result).to eq(_1.undump) }
          expect(JSON.parse(result.try(:string) || result)).not_to be_empty
        end
      end
    end

    layouts.each do |path, source|
      it "#{name} has a working #{path}" do
        expect(page_json("json.a { json.b 1 }", { path => source }, url: "/page?props_at=data.a"))
          .to include(data: { b: 1 }, componentIdentifier: "pages/show")
      end
    end

    it "#{name} links only to pages and headings that exist" do
      broken = text.scan(/\]\((?!http)([^)#]*)#?([^)]*)\)/).reject do |file, anchor|
        folder = File.join(Processes::PROJECT, File.dirname(name))
        target = File.expand_path(file.presence || File.basename(name), folder)
        File.exist?(target) && ["", *File.read(target).scan(/^#+ (.*)/).flatten.map(&:parameterize)].include?(anchor)
      end
      expect(broken).to be_empty
    end
  end
end

# frozen_string_literal: true

RSpec.describe "the law of shortcuts, over what Rails' guides teach" do
  seeds = Integer(ENV.fetch("GUIDE_SEEDS", ENV.key?("SEEDS") ? 1 : 2))

  (1..seeds).each do |seed|
    it "gives the plain way's answer at 1, 3 and 30 rows, with seed #{seed}" do
      law = "#{__dir__}/../support/guides/law.rb"
      output = Dir.mktmpdir("guides", Rails.root) do |root|
        run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, law, seed.to_s, [seeds, 6].max.to_s, chdir: root)
      end
      tally = JSON.parse(output.lines.last)
      expect(tally["different"]).to eq([])
      expect(tally["real"]).to be > 0.5 * tally["compared"]
      expect(output).not_to include("gave another answer")
    end
  end
end

# frozen_string_literal: true

require "props_template/jbuilder"

# Each fixture holds pages, their responses, and the entries that a release stored for them. Never regenerate one.
RSpec.describe "entries that a release stored", :database do
  # Store keys hold digests, whose algorithm is a Rails default that has changed.
  around do |example|
    before = ActiveSupport::Digest.hash_digest_class
    ActiveSupport::Digest.hash_digest_class = OpenSSL::Digest::SHA256
    Props::KeyFormat.instance_variable_get(:@shared).clear
    example.run
  ensure
    ActiveSupport::Digest.hash_digest_class = before
  end

  before do
    [1, 2].each { |id| Book.create!(id:, title: "<#{id}>", updated_at: Time.utc(2026, 1, id, 3, 4, 5)) }
  end

  Dir.glob("#{__dir__}/../fixtures/entries_*.json").each do |file|
    JSON.parse(File.read(file)).each do |name, stored|
      context "for #{name}, from #{File.basename(file)}" do
        before do
          Rails.cache.write_multi(stored.fetch("entries"))
          deploy(stored.fetch("views"))
        end

        def later = visit(run: "later", tenant: "acme")

        it("still hit") { expect(later).to eq(stored.fetch("response")) }

        it "hit again with no write, each under one key" do
          later
          response = nil
          calls = store_calls { response = later }
          expect([response, calls.grep(/write/)]).to eq([stored.fetch("response"), []])
          expect([stored_keys.size, stored_keys.grep(%r{\Aprops_rs/jbuilder/v1})]).to eq([stored["entries"].size, []])
        end
      end
    end
  end
end

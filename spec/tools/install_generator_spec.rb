# frozen_string_literal: true

require "generators/props_template/install/install_generator"

RSpec.describe Props::Generators::InstallGenerator do
  let(:root) { Dir.mktmpdir("install", Rails.root) }
  let(:initializer) { "#{root}/config/initializers/props_template.rb" }

  # The settings that the initializer gives a plain true or false.
  def install
    described_class.start(%w[--quiet --force], destination_root: root)
    File.read(initializer).scan(/^  config.props_template.(\w+) = (true|false)$/).to_h
  end

  def commit_lock(version)
    File.write("#{root}/Gemfile.lock", "GIT\n  specs:\n    props_template_rs (#{version})\n")
    run!("git init -q && git add . && git -c user.name=spec -c user.email=spec@example.com commit -qm lock",
         chdir: root)
  end

  it "turns batch loading on, and former entries off, in an application that is new to the gem" do
    settings = [install, install, File.delete(initializer) && commit_lock(Props::VERSION) && install]
    expect(settings).to all(eq("batch_loading" => "true", "read_former_entries" => "false"))
  end

  it "goes on reading former entries where an earlier release was locked" do
    ["0.0.1", Props::VERSION].each { commit_lock(_1) }
    expect(install).to eq("batch_loading" => "true")
  end

  it "goes on reading them where an earlier release wrote the initializer" do
    FileUtils.mkdir_p(File.dirname(initializer))
    File.write(initializer, "Props.config.strict = true")
    expect([install, install]).to all(eq("batch_loading" => "true"))
  end
end

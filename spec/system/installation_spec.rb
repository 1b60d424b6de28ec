# frozen_string_literal: true

require_relative "../support/packaging"

RSpec.describe "installing the gem", :packaging do
  include Packaging

  let(:package) { "#{scratch}/source.gem".tap { run!("gem", "build", "-o", _1, chdir: copy_of_project) } }

  def install(file, env) = attempt("gem", "install", "--local", "--no-document", file, env: gem_env.merge(env))

  it "builds from a package, leaves no build folder, and renders" do
    expect(install(package, {})).to match([include("Successfully installed"), true])
    expect(boot).to match(rendered)
    expect(Dir["#{scratch}/gems/**/libmagnus*"]).to be_empty
  end

  it "says what to install when cargo is missing" do
    expect(install(package, "PATH" => path_without_cargo))
      .to match([include("cargo was not found", "rustup.rs"), false])
  end

  it "says what to install when libclang is missing" do
    expect(install(package, "LIBCLANG_PATH" => scratch)).to match([include("libclang-dev"), false])
  end

  it "needs no cargo when precompiled by `rake native gem`" do
    project = copy_of_project("Rakefile", "rakelib/*")
    run!("rake", "native", "gem", chdir: project, env: { "CARGO_TARGET_DIR" => "#{Processes::PROJECT}/target" })
    env = { "PATH" => path_without_cargo }
    expect(install(Dir["#{project}/pkg/*-#{Gem::Platform.local.cpu}*.gem"].first, env).last).to be(true)
    expect(boot(env: gem_env.merge(env))).to match(rendered)
  end
end

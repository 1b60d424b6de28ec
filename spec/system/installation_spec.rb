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

  # What a failed install prints before RubyGems' own closing words.
  def last_words(env)
    output, succeeded = install(package, env)
    output[/props_template_rs cannot be built: (.*?)extconf failed/m, 1] unless succeeded
  end

  it "ends by saying what to install when cargo is missing" do
    expect(last_words("PATH" => path_without_cargo)).to match(/\Acargo was not found.*rustup.rs.*\n+\z/)
  end

  it "ends by saying what to install when Rust is too old" do
    cargo = write("old/cargo", "#!/bin/sh\necho cargo 1.63.0").tap { File.chmod(0o755, _1) }
    expect(last_words("CARGO" => cargo)).to match(/\ARust 1.63.0 is too old.*rustup.rs.*\n+\z/)
  end

  it "ends by saying what to install when libclang is missing" do
    expect(last_words("LIBCLANG_PATH" => scratch)).to match(/\Alibclang was not found.*\n.*libclang-dev.*\n+\z/)
  end

  it "asks for a dynamic C library on musl alone" do
    makefiles = %w[linux-musl linux-gnu].map do |os|
      run!(RbConfig.ruby, "-r#{Processes::PROJECT}/ext/props_template_rs/build", "-e",
           "RbConfig::CONFIG['target_os'] = '#{os}'; puts PropsBuild.makefile")
    end
    expect(makefiles.map { _1.include?("-C target-feature=-crt-static") }).to eq([true, false])
  end

  it "says what to do on a Ruby that a precompiled gem lacks" do
    project = copy_of_project
    write("project/lib/props_template_rs/2.9/props_template_rs.so", "")
    output, = attempt(RbConfig.ruby, "-I#{project}/lib", "-rprops_template", "-e1")
    expect(output).to match(/is for Ruby 2.9, not #{RUBY_VERSION[/\d+.\d+/]}.*force_ruby_platform: true/)
  end

  it "asks for the Rust that the crates ask for" do
    require "#{Processes::PROJECT}/ext/props_template_rs/build"
    expect(File.read("#{Processes::PROJECT}/Cargo.toml")).to include(%(rust-version = "#{PropsBuild::MINIMUM_RUST}"))
  end

  it "needs no cargo when precompiled by `rake native gem`" do
    project = copy_of_project("Rakefile", "rakelib/**/*.{rake,rb}")
    run!("rake", "native", "gem", chdir: project, env: { "CARGO_TARGET_DIR" => "#{Processes::PROJECT}/target" })
    env = { "PATH" => path_without_cargo }
    expect(install(Dir["#{project}/pkg/*-#{Gem::Platform.local.cpu}*.gem"].first, env).last).to be(true)
    expect(boot(env: gem_env.merge(env))).to match(rendered)
  end
end

# frozen_string_literal: true

require "rbconfig"
require "shellwords"
require "tmpdir"

# What extconf.rb needs to build the extension with cargo alone.
module PropsBuild
  MINIMUM_RUST = "1.85"

  RUST_ADVICE = "Install Rust #{MINIMUM_RUST} or later from https://rustup.rs, or use a precompiled gem.".freeze

  LIBCLANG_ADVICE = <<~TEXT
    libclang was not found. Install it, or set LIBCLANG_PATH to its folder:
      apt install libclang-dev | dnf install clang-devel | apk add clang-dev | xcode-select --install
  TEXT

  LIBCLANG_FOLDERS = "{/usr/lib*,/usr/lib*/*,/usr/lib/llvm*/lib,/Library/Developer/CommandLineTools/usr/lib}"

  class << self
    # Each message is the last thing that a failed install prints.
    def check_tools!
      version = rust_version or stop "#{cargo} was not found. #{RUST_ADVICE}"
      stop "Rust #{version} is too old. #{RUST_ADVICE}" if version < Gem::Version.new(MINIMUM_RUST)
      stop LIBCLANG_ADVICE unless libclang?
    end

    # RubyGems and rake-compiler set sitearchdir and target_prefix. The build folder is 140 MB, so an
    # install removes it, unless CARGO_TARGET_DIR names a shared one.
    def makefile
      stop "on Windows it needs the rb_sys gem. Run `gem install rb_sys` first." if Gem.win_platform?

      <<~MAKE
        target_prefix = /props_template_rs
        sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}
        CARGO_TARGET_DIR ?= target
        LIBRARY = props_template_rs.#{RbConfig::CONFIG["DLEXT"]}
        export CARGO_TARGET_DIR
        export RUBY = #{RbConfig.ruby}
        #{"export RUSTFLAGS += -C target-feature=-crt-static" if musl?}

        .PHONY: all install clean
        all:
        \t#{cargo_command}
        \tcp "$(CARGO_TARGET_DIR)/release/libprops_template_rs.#{macos? ? "dylib" : "so"}" $(LIBRARY)

        install:
        \ttest -f $(LIBRARY) || $(MAKE) all
        \tmkdir -p "$(DESTDIR)$(sitearchdir)$(target_prefix)"
        \tinstall -m 0755 $(LIBRARY) "$(DESTDIR)$(sitearchdir)$(target_prefix)"
        \trm -rf target

        clean:
        \trm -rf target $(LIBRARY)
      MAKE
    end

    private

    def stop(reason) = abort("props_template_rs cannot be built: #{reason}")

    # It may be in many places. When it is in none of the usual ones, the crate that needs it is asked.
    def libclang?
      folders = ENV.fetch("LIBCLANG_PATH", LIBCLANG_FOLDERS)
      return true if Dir.glob("#{folders}/libclang{,-[0-9]*}.{so*,dylib,dll}").any?

      Dir.mktmpdir do |target|
        command = [cargo, "check", "--package", "rb-sys", *manifest_options, "--target-dir", target]
        !IO.popen({ "RUBY" => RbConfig.ruby }, command, err: %i[child out], &:read).include?("Unable to find libclang")
      end
    end

    # Rust links musl statically by default, which rules out both a shared library and loading libclang.
    def musl? = RbConfig::CONFIG["target_os"].include?("musl")

    def manifest_options = ["--locked", "--manifest-path", File.join(__dir__, "Cargo.toml")]

    def cargo = ENV.fetch("CARGO", "cargo")

    def macos? = RUBY_PLATFORM.include?("darwin")

    def rust_version
      IO.popen([cargo, "--version"], &:read)[/\d+\.\d+\.\d+/]&.then { |number| Gem::Version.new(number) }
    rescue SystemCallError
      nil
    end

    def cargo_command
      linker = macos? ? %w[-- -C link-arg=-Wl,-undefined,dynamic_lookup] : []
      [cargo, "rustc", "--release", *manifest_options, *linker].shelljoin
    end
  end
end

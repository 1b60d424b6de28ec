# frozen_string_literal: true

require "rbconfig"
require "shellwords"

# What extconf.rb needs to build the extension with cargo alone.
module PropsBuild
  MINIMUM_RUST = "1.82"

  NEEDS = <<~TEXT.freeze
    props_template_rs builds from source with Rust #{MINIMUM_RUST} or later, and libclang.
      Rust:     https://rustup.rs
      libclang: apt install libclang-dev | dnf install clang-devel | apk add clang-dev | xcode-select --install
    A precompiled gem for your platform needs neither.
  TEXT

  class << self
    # RubyGems shows this output only when the build fails, at whichever step.
    def check_tools!
      warn NEEDS
      version = rust_version or abort "#{cargo} was not found."
      abort "Rust #{version} is too old." if version < Gem::Version.new(MINIMUM_RUST)
    end

    # RubyGems and rake-compiler set sitearchdir and target_prefix. The build folder is 140 MB, so an
    # install removes it, unless CARGO_TARGET_DIR names a shared one.
    def makefile
      <<~MAKE
        target_prefix = /props_template_rs
        sitearchdir = #{RbConfig::CONFIG["sitearchdir"]}
        CARGO_TARGET_DIR ?= target
        LIBRARY = props_template_rs.#{RbConfig::CONFIG["DLEXT"]}
        export CARGO_TARGET_DIR
        export RUBY = #{RbConfig.ruby}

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

    def cargo = ENV.fetch("CARGO", "cargo")

    def macos? = RUBY_PLATFORM.include?("darwin")

    def rust_version
      IO.popen([cargo, "--version"], &:read)[/\d+\.\d+\.\d+/]&.then { |number| Gem::Version.new(number) }
    rescue SystemCallError
      nil
    end

    def cargo_command
      linker = macos? ? %w[-- -C link-arg=-Wl,-undefined,dynamic_lookup] : []
      [cargo, "rustc", "--release", "--locked", "--manifest-path", File.join(__dir__, "Cargo.toml"), *linker].shelljoin
    end
  end
end

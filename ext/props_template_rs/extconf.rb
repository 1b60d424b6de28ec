# frozen_string_literal: true

require_relative "build"

# Before mkmf, which would follow the advice with a page about its own options.
PropsBuild.check_tools!

require "mkmf"

begin
  require "rb_sys/mkmf"
rescue LoadError
  # rb_sys is not a dependency, because some distributions do not package it.
  File.write("Makefile", PropsBuild.makefile)
else
  create_rust_makefile("props_template_rs/props_template_rs") { |config| config.auto_install_rust_toolchain = false }
end

# frozen_string_literal: true

# `rake jbuilder:compat`. The suite's views get our handler, and its two ways to make a document get our builder.
checkout = ARGV.shift
$LOAD_PATH.unshift("#{checkout}/lib", "#{checkout}/test")
$LOADED_FEATURES << $LOAD_PATH.resolve_feature_path("bundler/setup").last

require "logger"
require "tmpdir"

Dir.chdir(Dir.mktmpdir("compat").tap { |root| at_exit { FileUtils.rm_rf(root) } })

require "rails"
require "props_template/jbuilder"
%w[jbuilder_test jbuilder_template_test].each { |name| require name }

def our_builder
  json = Props::Jbuilder::Template.new
  yield json if block_given?
  json
end

silence_warnings do
  def jbuild(&) = our_builder(&).attributes!

  def Jbuilder.encode(&) = our_builder(&).target!
end

# The tests that look at Jbuilder's insides, by a part of their names.
CANNOT_APPLY = {
  "it reads a collection's entry under Jbuilder's own store key, and ours has a suffix" => /supports_the_cached:/,
  "it expects Symbol keys from attributes!, which is parsed JSON here" =>
    /applying_key_format!_deeply_can_be|not_applied_deeply_by_default/,
  "it reads the memo inside the gem's key formatter" => /use_default_key_formatter_when_configured/,
  "it tests the arguments of Jbuilder.new, which no view calls" => /encode_forwards_options/
}.freeze

ActiveSupport::TestCase.setup { CANNOT_APPLY.each { |reason, names| skip(reason) if name.match?(names) } }

# frozen_string_literal: true

require "json"
require "rbconfig"

# Starts a contender in a process of its own, and calls its Worker.
class Runner
  OURS = "props_template_rs"
  REFERENCE = "props_template"
  DIALECT = "our Jbuilder dialect"
  CONTENDERS = {
    OURS => "props", DIALECT => "dialect", REFERENCE => "props", "floor" => "floor", "Jbuilder" => "jbuilder",
    "Panko" => "panko", "Alba" => "alba", "TurboStreamer" => "turbostreamer"
  }.freeze

  # +load_error+ says why the contender cannot run, if it cannot.
  attr_reader :name, :load_error

  def initialize(name)
    @name = name
    folders = [OURS, DIALECT].include?(name) ? [File.expand_path("../lib", __dir__)] : peer_folders
    command = [RbConfig.ruby, *folders.map { "-I#{_1}" }, File.join(__dir__, "worker.rb"), CONTENDERS.fetch(name)]
    @pipe = IO.popen(command, "r+b")
    @load_error = answer
  end

  def call(*request)
    @pipe.puts(JSON.generate(request))
    answer
  end

  def close = @pipe.close

  private

  def peer_folders = ENV.fetch("PEERS", "").split(File::PATH_SEPARATOR).map { File.expand_path("lib", _1) }

  def answer = Marshal.load(@pipe) # rubocop:disable Security/MarshalLoad -- the worker is this benchmark's own
end

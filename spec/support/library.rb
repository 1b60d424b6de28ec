# frozen_string_literal: true

require "ripper"

# The gem's Ruby files, with the constants that each one defines and names.
module Library
  ROOT = File.expand_path("../../lib", __dir__)

  # A layer may use only those before it. "" holds the files beside the folders.
  FOLDERS = %w[stock rails analysis shortcuts loading caching document props jbuilder streaming consumers tools
               railtie].freeze
  LAYERS = ["", *FOLDERS].freeze

  # What other code requires. These stand last, and may use anything.
  ENTRANCES = %w[base base_with_extensions core_ext dependency_tracker handler helper jbuilder layout_patch options
                 partial_patch railtie searcher].freeze

  # One file. +path+ is from lib/props_template, with no extension.
  Source = Struct.new(:path, :text) do
    def layer = ENTRANCES.include?(path) ? LAYERS.size : LAYERS.index(path[%r{\A\w+(?=/)}].to_s)

    def namespace = text[/^  module (Jbuilder|Keys|Loading|Types)$/, 1]&.+("::").to_s

    # From inside Props, such as "Cache" or "Jbuilder::Choice".
    def constants
      indent = namespace.empty? ? "  " : "    "
      (text.scan(/^#{indent}(?:class|module) (\w+)/).flatten - ["Native"]).map { "#{namespace}#{_1}" }
    end

    # Those of them that are not marked as internal.
    def public_constants
      internal = text.scan(/(?:# @api private\n *|^ *(?=.*:nodoc:))(?:class|module) (\w+)/).flatten
      constants.reject { internal.include?(_1.demodulize) }
    end

    # Each constant path in the code, as it is written.
    def names
      tokens = Ripper.lex(text).each_cons(2).map do |(_, before), (_, type, token)|
        (type == :on_const && before != :on_symbeg) || token == "::" ? token : " "
      end
      tokens.join.split.uniq
    end
  end

  class << self
    def sources
      @sources ||= Dir.glob("**/*.rb", base: "#{ROOT}/props_template").sort.map do |file|
        Source.new(file.delete_suffix(".rb"), File.read("#{ROOT}/props_template/#{file}", encoding: "UTF-8"))
      end
    end

    # The other files whose constants +source+ names.
    def used_by(source)
      found = source.names.filter_map do |name|
        path = name.sub(/\A(::)?Props::/, "")
        inner = homes["#{source.namespace}#{path[/\A\w+/]}"] if path == name
        inner || homes[path[/\A(Jbuilder::|Keys::|Loading::|Types::)?\w+/]]
      end
      found.uniq - [source]
    end

    private

    def homes = @homes ||= sources.flat_map { |source| source.constants.product([source]) }.to_h
  end
end

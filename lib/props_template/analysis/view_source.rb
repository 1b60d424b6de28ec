# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/action_view/internals"

module Props
  # A view's source as the compiler reads it, for either handler.
  # @api private
  class ViewSource
    BYTE_ORDER_MARK = "\uFEFF"

    # ext/props_compiler/src/findings.rs lists the topics.
    Finding = Struct.new(:topic, :line, :name)

    class << self
      def of(template, text = nil) = new(text || template.source, Internals.local_names(template))

      # Ruby takes neither a byte-order mark in mid-file, nor a lone carriage return as the end of a line.
      def as_ruby(text)
        text = text.delete_prefix(BYTE_ORDER_MARK) if text.encoding == Encoding::UTF_8
        text.include?("\n") ? text : text.tr("\r", "\n")
      end

      # Whether Ruby measures the coverage of views. It records the columns of each branch, which an insertion moves.
      def covered?
        return false unless defined?(::Coverage.supported?) && ::Coverage.running?
        return @covered unless @covered.nil?

        probe = "#{__FILE__}.probe"
        Module.new.module_eval("", probe) # rubocop:disable Style/EvalWithLocation
        @covered = ::Coverage.peek_result.key?(probe)
      end
    end

    # +shifts+ says where +rewritten+ differs from +text+, each time as `[start, end, length]` in bytes.
    attr_reader :text, :findings, :shifts

    def initialize(text, locals)
      @text = ViewSource.as_ruby(text)
      @rewritten, @shifts, findings = Native.compile(@text, locals | ["json"])
      @findings = findings.to_a.map { |finding| Finding.new(*finding) }
    end

    # Source that Prism refuses is left to Ruby as it is.
    def valid? = !@rewritten.nil?

    def rewritten = @rewritten&.force_encoding(@text.encoding)

    # What Ruby is to run.
    def code = valid? && !ViewSource.covered? ? rewritten : @text

    def findings_on(topic) = @findings.select { |finding| finding.topic == topic }

    def returns? = valid? ? findings_on(:return).any? : @text.b.include?("return")
  end
end

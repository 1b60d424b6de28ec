# frozen_string_literal: true

module Props
  # The one place where verdicts are kept, by the module that each is about. Rails' reloader clears it.
  # @api private
  module VerdictTable
    # Classes and names may come from data, so a full table starts afresh.
    MAX_SUBJECTS = 2048
    MAX_VERDICTS = 32_768

    class << self
      attr_reader :size

      def find(subject, topic, name) = @subjects[subject]&.[](topic)&.[](name)

      # Gives +verdict+.
      def keep(subject, topic, name, verdict)
        return verdict if of_one_object?(subject)

        clear if @size >= MAX_VERDICTS || (@subjects.size >= MAX_SUBJECTS && !@subjects.key?(subject))
        by_name = (@subjects[subject] ||= {}.compare_by_identity)[topic] ||= {}
        @size += 1 unless by_name.key?(name)
        by_name[name] = verdict
      end

      def clear
        @subjects = {}.compare_by_identity
        @size = 0
      end

      private

      # Such a class would keep its object alive, which may be a request's view.
      def of_one_object?(subject) = subject.singleton_class? && !(subject < Module)
    end

    clear
  end
end

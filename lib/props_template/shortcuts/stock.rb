# frozen_string_literal: true

module Props
  # Tells the methods that Ruby and Rails define from those that an application or another gem has put there.
  module Stock
    class << self
      # Whether each of +names+ that the module +owner+ has is stock.
      def methods_of?(owner, *names)
        names.all? do |name|
          !(owner.method_defined?(name) || owner.private_method_defined?(name)) || method?(owner.instance_method(name))
        end
      end

      # Takes a Method or an UnboundMethod. One that is written in C has no file.
      def method?(method)
        file, = method.source_location
        file.nil? || file.start_with?("<internal:", *folders)
      end

      private

      def folders
        @folders ||= %w[ActiveRecord ActiveModel ActiveSupport].map do |name|
          "#{File.dirname(Object.const_get(name).method(:gem_version).source_location.first)}/"
        end
      end
    end
  end
end

# frozen_string_literal: true

require "delegate"
require "time"
require_relative "../log"
require_relative "../native"

module Props
  # Tells the methods that Ruby and Rails define from those that an application or another gem has put there.
  # @api private
  module Stock
    # Each library by one of its constants, with the folders that lie beside that constant's own.
    LIBRARIES = {
      "ActiveSupport::VERSION" => %w[active_support/], "ActiveModel::VERSION" => %w[active_model/],
      "ActiveRecord::VERSION" => %w[active_record/], "ActionView::VERSION" => %w[action_view/],
      "ActionPack::VERSION" => %w[abstract_controller/ action_controller/ action_dispatch/],
      "Rails::VERSION" => %w[rails/], "I18n::VERSION" => %w[i18n/ i18n.rb]
    }.freeze

    RUBY_FILES = [Delegator.instance_method(:initialize), Time.instance_method(:httpdate)]
                 .filter_map { |method| method.source_location&.first }.freeze

    # These gems' overrides act only on values of their own classes, which no shortcut reads.
    HARMLESS_OWNERS = %w[StoreModel::Base].freeze

    # Ruby gives the same String for each method of a file, and a new one for reloaded code.
    CAPACITY = 4096

    @files = {}.compare_by_identity

    class << self
      # The first method among +names+ of the module +owner+ that is not stock. With +throughout+, those that it may
      # reach by `super` count too. That search is slow among the many ancestors of a model or a view.
      def override(owner, *names, throughout: false)
        names.each do |name|
          method = (owner.instance_method(name) if owner.method_defined?(name) || owner.private_method_defined?(name))
          method = foreign(method, throughout)
          return method if method
        end
        nil
      end

      # The class that has all the methods of +object+. Asking for a singleton class would make one.
      def owner_of(object) = Native.sole_class(object) || object.singleton_class

      def methods_of?(owner, *names) = override(owner, *names).nil?

      # Takes a Method or an UnboundMethod. One that is written in C has no file.
      def method?(method)
        file, = method.source_location
        file.nil? || file?(file)
      end

      # A library is loaded before any of its methods can be asked about, so the answer never changes.
      def file?(file)
        @files.fetch(file) do
          @files.clear if @files.size >= CAPACITY
          @files[file] = file.start_with?("<internal:", *RUBY_FILES, *folders)
        end
      end

      # Such as "Post#title (app/models/post.rb:7)".
      def describe(method)
        place = method.source_location&.join(":") || "written in C"
        "#{"#{method.owner.name}#" if method.owner.name}#{method.name} (#{Log.short_path(place)})"
      end

      private

      def foreign(method, throughout)
        while method
          is_stock = method?(method)
          return method unless is_stock || HARMLESS_OWNERS.include?(method.owner.name)

          method = (method.super_method if throughout || !is_stock)
        end
      end

      def folders
        LIBRARIES.flat_map do |constant, names|
          file, = (Object.const_source_location(constant) if constant.safe_constantize)
          file ? names.map { |name| "#{File.dirname(file, 2)}/#{name}" } : []
        end
      end
    end
  end
end

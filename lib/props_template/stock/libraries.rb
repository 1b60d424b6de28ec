# frozen_string_literal: true

require "delegate"
require "time"
require_relative "../dependencies"

module Props
  # The files and modules of Ruby, of Rails and the libraries that it is built on, and of this gem.
  # @api private
  module Libraries
    # Each library by one of its constants, with the paths that lie beside that constant's own folder.
    PATHS = {
      "ActiveSupport::VERSION" => %w[active_support/], "ActiveModel::VERSION" => %w[active_model/],
      "ActiveRecord::VERSION" => %w[active_record/], "ActionView::VERSION" => %w[action_view/],
      "ActionPack::VERSION" => %w[abstract_controller/ action_controller/ action_dispatch/],
      "Rails::VERSION" => %w[rails/], "I18n::VERSION" => %w[i18n/ i18n.rb], "JSON::JSONError" => %w[json/],
      "Jbuilder::Railtie" => %w[jbuilder/railtie.rb]
    }.freeze

    RUBY_FILES = [Delegator.instance_method(:initialize), Time.instance_method(:httpdate)]
                 .filter_map { |method| method.source_location&.first }.freeze

    OWN_FOLDER = "#{File.dirname(__dir__)}/".freeze

    # Ruby gives the same String for each method of a file, and a new one for reloaded code.
    CAPACITY = 4096

    RUBY_MODULES = %w[
      Array BigDecimal Date FalseClass Float Hash Integer NilClass Numeric Object String Symbol Time TrueClass
    ].freeze
    NAMESPACES = %w[
      AbstractController ActionController ActionDispatch ActionView ActiveModel ActiveRecord ActiveSupport I18n JSON
    ].freeze
    JBUILDER_MODULES = /\AJbuilder(Handler|Template|::\w+)?\z/

    # A class may answer `name` and `to_s` in its own way, as TimeWithZone does.
    NAME = Module.instance_method(:name)
    TO_S = Module.instance_method(:to_s)

    @files = {}.compare_by_identity

    class << self
      # A library is loaded before any of its methods can be asked about, so the answer never changes.
      def file?(file)
        @files.fetch(file) do
          @files.clear if @files.size >= CAPACITY
          @files[file] = file.start_with?("<internal:", OWN_FOLDER, *RUBY_FILES, *paths)
        end
      end

      # Whether one of them generated +method+ for the application, under that name, as Rails does for a column. The
      # caller knows which module such a method must be in. Rails 7.0 makes an attribute's alias under its +target+.
      def generated?(method, target = nil)
        file, = method&.source_location
        !file.nil? && file?(file) && [method.name, target&.to_sym].include?(method.original_name)
      end

      # Whether a change to the methods of +type+ is a patch to one of them, and no change to the application's own.
      def module?(type)
        name = title(type).delete_suffix(".")
        return true if RUBY_MODULES.include?(name) || JBUILDER_MODULES.match?(name) || NAMESPACES.include?(name)

        # A cache store of the application's own stands in ActiveSupport::Cache.
        file, = (Object.const_source_location(name) if NAMESPACES.include?(name[/\A\w+/]))
        file ? file?(file) : false
      end

      # The name of +type+, or "". That of a singleton class is its module's, with a dot at the end.
      def title(type)
        type.singleton_class? ? "#{TO_S.bind_call(type)[/\A#<Class:([\w:]+)/, 1]}." : NAME.bind_call(type).to_s
      end

      private

      def paths
        PATHS.flat_map do |constant, names|
          file, = (Object.const_source_location(constant) if constant.safe_constantize)
          file ? names.map { |name| "#{File.dirname(file, 2)}/#{name}" } : []
        end
      end
    end
  end
end

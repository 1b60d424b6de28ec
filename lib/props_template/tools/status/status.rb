# frozen_string_literal: true

require_relative "../../analysis/template_family"
require_relative "../../analysis/view_kind"
require_relative "../../log"
require_relative "../../native"
require_relative "../../rails/action_view/internals"
require_relative "../../tested_rails"
require_relative "except_uses"
require_relative "looped_names"
require_relative "shortcut_survey"
require_relative "suggestions"
require_relative "view_words"

module Props
  # What `bin/rails props_template:status` prints.
  # @api private
  class Status
    HANDLERS = { props: "Props::Handler", jbuilder: "Props::Jbuilder::Handler" }.freeze

    REMEDIES = {
      props: "Remove the gem or the line that registers that handler.",
      jbuilder: %(Add require: "props_template/jbuilder" to this gem's line in the Gemfile.)
    }.freeze

    ABOUT_SHORTCUTS = "These work as they do without this gem. " \
                      "config.props_template.explain shows whether one costs a page anything."

    ABOUT_EXCEPT = "Without this gem, Rails ignores their except:, and sends the hidden keys."

    def initialize
      ::Rails.application.eager_load!
      @view = view_for("application") # Making a view loads Action View, which registers the handlers.
      @files = HANDLERS.keys.index_with { |kind| ViewKind.files([kind]) }
      @words = words_in(*HANDLERS.keys)
    end

    # Whether each kind of view that the application has runs on this gem.
    def handling?
      HANDLERS.keys.all? { |kind| @files[kind].empty? || ours?(kind) } && (pages.empty? || obstacles.size < pages.size)
    end

    def to_s
      ["props_template_rs #{VERSION}, with the vector instructions #{Native.vector_instructions}",
       *TestedRails.notice,
       *section("Views", HANDLERS.keys.map { |kind| about_handler(kind) }),
       *(section("Views that run on the jbuilder gem", obstacles) if ours?(:jbuilder)),
       *section("Renders that hide fields", except_lines),
       *section("Settings that may help", Suggestions.new(looped_names, words_in(:jbuilder)).lines),
       *section("Shortcuts that are off", shortcut_lines)].join("\n")
    end

    private

    def section(title, lines) = ["", "#{title}:", *(lines.presence || ["None."]).map { |line| "  #{line}" }]

    def words_in(*kinds) = ViewWords.new(kinds.select { |kind| ours?(kind) }.flat_map { |kind| @files[kind].keys })

    def shortcut_lines
      lines = ShortcutSurvey.new(@view, @words).lines
      lines.empty? ? lines : [*lines, ABOUT_SHORTCUTS]
    end

    def except_lines
      folders = ::Rails.application.config.then { |config| config.paths.eager_load + config.eager_load_paths }
      files = folders.uniq.flat_map { |folder| Dir.glob("**/*.rb", base: folder).map { File.join(folder, _1) } }
      lines = ExceptUses.in(files | @files.values.flat_map(&:keys))
      lines.empty? ? lines : [*lines, ABOUT_EXCEPT]
    end

    def handler(kind) = Internals.handler(kind)

    def ours?(kind) = handler(kind).try(:name) == HANDLERS[kind]

    def about_handler(kind)
      count = @files[kind].size
      facts = ".#{kind}: #{count} #{"view".pluralize(count)}, handled by #{handler(kind) || "nothing"}."
      ours?(kind) || count.zero? ? facts : "#{facts} That is not this gem. #{REMEDIES[kind]}"
    end

    # A partial runs on whatever its page runs on.
    def pages(kind = :jbuilder) = ours?(kind) ? @files[kind].reject { |file, _| ViewKind.partial?(file) } : {}

    def looped_names
      running = { props: pages(:props), jbuilder: pages.reject { |file, name| obstacle(file, name) } }
      running.flat_map do |kind, files|
        files.flat_map do |file, name|
          family = TemplateFamily.new(template_for(file, name, kind), view_for(File.dirname(name)).lookup_context)
          LoopedNames.in(family.members.uniq.map(&:last))
        end
      end
    end

    def obstacles
      @obstacles ||= pages.filter_map do |file, name|
        cause = obstacle(file, name)
        "#{Log.short_path(file)}, because #{cause}." if cause
      end
    end

    def obstacle(file, name)
      Jbuilder::Choice.obstacle(template_for(file, name, :jbuilder), view_for(File.dirname(name)))
    rescue Jbuilder::NeedsJbuilderError => e
      "it raises: #{e.message.chomp(".")}"
    end

    def template_for(file, name, kind)
      virtual_path = name.sub(%r{\.[^/]*\z}, "")
      ActionView::Template.new(File.read(file), file, handler(kind), locals: [], virtual_path:)
    end

    def view_for(folder)
      controller = controller_for(folder).new
      controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for("/"))
      controller.view_context.tap { |view| view.lookup_context.prefixes = [folder] | view.lookup_context.prefixes }
    end

    def controller_for(folder)
      types = ["#{folder}_controller".camelize, "ApplicationController"].filter_map(&:safe_constantize)
      types.find { |type| type.try(:method_defined?, :view_context) } || plain_controller
    end

    # Only a subclass has the application's routes.
    def plain_controller
      @plain_controller ||= Class.new(ActionController::Base) { def self.controller_path = "application" }
    end
  end
end

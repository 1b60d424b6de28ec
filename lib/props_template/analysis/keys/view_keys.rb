# frozen_string_literal: true

require "set"
require_relative "../../rails/action_view/internals"
require_relative "../partial_files"
require_relative "../template_family"
require_relative "../view_kind"
require_relative "view_file"

module Props
  module Keys
    # What a choice of fields must know about a view and all its partials, as far as their sources show.
    # @api private
    class ViewKeys
      DIALECTS = { ".props" => :props, ".jbuilder" => :jbuilder }.freeze

      # A template of another handler is unknown, unless that is the jbuilder gem's.
      def self.of(template, lookup)
        dialect = ViewKind.dialect(template) || (:jbuilder if template.try(:handler).try(:name) == "JbuilderHandler")
        return Internals.digest_cache(lookup)[%i[keys unknown]] ||= new(ViewFile::UNKNOWN, lookup) unless dialect

        TemplateFamily.remember(:keys, template, lookup) do
          new(ViewFile.new(template.source, dialect, template.identifier), lookup)
        end
      end

      # The same for a view that does nothing but render the partial +name+.
      def self.of_partial(name, lookup)
        Internals.digest_cache(lookup)[[:keys, name, lookup.prefixes.dup, Internals.resolvers(lookup)]] ||=
          new(ViewFile.new("json.partial! #{name.dump}", :jbuilder, name), lookup)
      end

      # The keys whose blocks or partials do more than write, or nil if any key's may.
      attr_reader :acting

      # The place in the source of one such effect, or nil.
      attr_reader :first_effect

      # The key formats that are known before the view runs.
      attr_reader :formats

      def initialize(view, lookup)
        @root = view.tree
        @partials = {}
        follow(view, lookup)
        files = [view, *@partials.values.flatten].uniq
        @formats = files.flat_map(&:formats).uniq
        @computes_format = facts(view.effects.file).key?(:computed_format)
        judge(files.flat_map { |file| file.effects.sites }, causes(files, lookup))
      end

      # Whether some key format is known only when its line runs.
      def computes_format? = @computes_format

      # Whether that may be so inside a cached block, which a hit does not run.
      def caches_unknown_format? = @caches_unknown_format

      # Whether some key may stand at +path+. The block says whether a step matches a key as the view spells it.
      def may_write?(path, &)
        nodes = [@root]
        path.each_with_index.all? do |step, index|
          nodes = with_partials(nodes)
          return true if nodes.any?(&:is_open)

          nodes = step == :** && index < path.size - 1 ? with_descendants(nodes) : children(nodes, step, &)
          nodes.any?
        end
      end

      # Whether the block at +path+ writes an array. It takes the same block.
      def list?(path, &)
        with_partials(path.reduce([@root]) { |nodes, step| children(with_partials(nodes), step, &) }).any?(&:is_list)
      end

      private

      def follow(file, lookup)
        file.effects.file.partials.each do |name|
          next if @partials.key?(name)

          @partials[name] = files_named(name, lookup)
          @partials[name].each { |partial| follow(partial, lookup) }
        end
      end

      def files_named(name, lookup)
        paths = PartialFiles.named(name, lookup.prefixes, lookup.view_paths).keys
        files = paths.filter_map { |path| read(path, lookup) }
        is_complete = paths.any? && (name != BuilderCall::ANY_PARTIAL || all_in_folders?(lookup))
        is_complete ? files : files + [ViewFile::UNKNOWN]
      end

      def all_in_folders?(lookup) = lookup.view_paths.all? { |resolver| Internals.folder(resolver) }

      # nil for a file in another format.
      def read(path, lookup)
        dialect = DIALECTS[File.extname(path)]
        return (ViewFile::UNKNOWN if File.basename(path).include?(".json")) unless dialect

        Internals.digest_cache(lookup)[[:keys, path]] ||= ViewFile.new(File.binread(path), dialect, path)
      end

      # The facts that make a block run. Changing an object matters only if some line mentions it, in a layout too.
      def causes(files, lookup)
        folders = lookup.view_paths.filter_map { |resolver| Internals.folder(resolver) }
        paths = folders.flat_map { |root| Dir.glob("layouts/**/*.*", base: root).map { File.join(root, _1) } }
        (files + paths.filter_map { |path| read(path, lookup) }).sum(Set[:effect]) { |file| file.effects.mentions }
      end

      def judge(sites, causes)
        effects = sites.reject { |site| site.key == false }.filter_map do |site|
          _, place = facts(site).find { |fact, _| causes.include?(fact) }
          [site.key, place] if place
        end.to_h
        @acting = (effects.keys unless effects.key?(nil))
        @first_effect = effects[nil] || effects.values.first
        cached = sites.select(&:is_cached).flat_map { |site| facts(site).keys }
        @caches_unknown_format = cached.intersect?(%i[computed_format escape])
      end

      def facts(site)
        files = reachable(files_of(site)) { |file| files_of(file.effects.file) }
        files.reduce(site.facts) { |all, file| file.effects.file.facts.merge(all) }
      end

      def files_of(holder) = holder.partials.uniq.flat_map { |name| @partials.fetch(name, [ViewFile::UNKNOWN]) }

      def with_partials(nodes)
        reachable(nodes) do |node|
          next [ViewFile::UNKNOWN.tree] if node.partials.include?(BuilderCall::ANY_PARTIAL)

          files_of(node).map(&:tree)
        end
      end

      def with_descendants(nodes) = reachable(nodes) { |node| with_partials(node.children.values) }

      def children(nodes, step)
        nodes.flat_map { |node| node.children.select { |key, _| Symbol === step || yield(step, key) }.values }
      end

      # +starts+, and all that the block leads to from them. A partial may render itself.
      def reachable(starts)
        seen = Set.new.compare_by_identity
        found = starts.select { |start| seen.add?(start) }
        found.each { |item| found.concat(yield(item).select { |other| seen.add?(other) }) }
      end
    end
  end
end

# frozen_string_literal: true

module Props
  # Tells why ActiveRecord is running a query, by tracing the few methods that lead to one. It patches nothing, so each
  # shortcut decides as it would without it.
  # @api private
  class QueryOrigins
    # +kind+ is a key of METHODS, or :narrowed for a query of its own that starts from an association. +association+
    # is nil for a query that has none, and +model+ is the class that is queried, if that is known.
    Origin = Struct.new(:kind, :association, :model)

    # By kind: a class under ActiveRecord, and those of its methods that this Rails has.
    METHODS = {
      load: ["Associations::Association", %i[find_target]],
      preload: ["Associations::Preloader", %i[call preload]],
      size: ["Associations::HasManyAssociation", %i[size empty?]],
      ids: ["Associations::HasManyAssociation", %i[ids_reader]],
      count: ["Associations::CollectionProxy", %i[count]],
      exists: ["Associations::CollectionProxy", %i[exists?]],
      rows: ["Relation", %i[exec_queries]],
      other: ["Relation", %i[calculate exists? pluck]]
    }.freeze

    UNKNOWN = Origin.new(:other).freeze

    # The default arguments of `count` and `exists?`.
    NO_CONDITION = [nil, :all, :none].freeze

    # The relations that have loaded rows, other than for an association or a preload.
    attr_reader :relations

    def initialize
      @thread = Thread.current
      @open = []
      @relations = []
    end

    def trace
      traces = []
      traced_methods.each { |kind, method| traces << start(kind, method) }
      yield
    ensure
      traces.each(&:disable)
    end

    # The Origin of the query that is starting.
    def current = loading || outermost(:count, :exists) || @open.compact.first || UNKNOWN

    private

    def traced_methods
      return [] unless defined?(::ActiveRecord::Base)

      METHODS.flat_map do |kind, (class_name, names)|
        type = ::ActiveRecord.const_get(class_name)
        known = names.select { |name| type.method_defined?(name) || type.private_method_defined?(name) }
        known.map { |name| [kind, type.instance_method(name)] }
      end
    end

    def start(kind, method)
      trace = TracePoint.new(:call, :return) do |point|
        next unless Thread.current == @thread

        point.event == :call ? @open.push(origin(kind, point)) : @open.pop
      end
      trace.enable(target: method)
      trace
    end

    def loading = outermost(:load, :preload)

    def outermost(*kinds) = @open.find { |origin| kinds.include?(origin&.kind) }

    def origin(kind, point)
      case kind
      when :preload then Origin.new(kind)
      when :load, :size, :ids then Origin.new(kind, point.self)
      when :count, :exists then Origin.new(kind, point.self.proxy_association) if whole_association?(point)
      else of_relation(kind, point.self)
      end
    end

    # A proxy inherits these methods, so other relations come here too.
    def whole_association?(point)
      return false unless point.self.is_a?(::ActiveRecord::Associations::CollectionProxy)

      names = point.parameters.filter_map { |type, name| name if (type in :opt | :rest) && name.match?(/\A\w/) }
      (names.flat_map { |name| [point.binding.local_variable_get(name)].flatten } - NO_CONDITION).empty?
    end

    def of_relation(kind, relation)
      @relations << relation if kind == :rows && !loading
      association = relation.try(:proxy_association)
      association ? Origin.new(:narrowed, association) : Origin.new(kind, nil, relation.klass)
    end
  end
end

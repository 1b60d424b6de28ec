# frozen_string_literal: true

# A builder that does nothing. What remains is the template's own cost, or a page's query and request.
module Contender
  class Builder
    %i[id name email active city title body at value].each do |key|
      class_eval "def #{key}(_) = nil", __FILE__, __LINE__
    end

    def address = yield

    def comments = yield

    def array!(items, &) = items.each(&)

    def extract!(object, *names) = names.each { |name| object.public_send(name) }
  end

  def self.setup; end

  def self.supports?(workload)
    Templates.respond_to?(workload) || Workloads.page?(workload) || Workloads.everyday?(workload)
  end

  def self.serialize(*) = "null"

  def self.render(workload, rows)
    Templates.public_send(workload, Builder.new, rows)
    nil
  end
end

json.extract! order, :id, :number, :state
json.state_label t("orders.states.#{order.state}")
json.total order.total.to_f
json.paid order.paid?
json.set! :notes, order.notes
json.channel order[:channel]
json.due_on order.due_on&.iso8601
json.created_at order.created_at.utc
json.updated_at order.updated_at.to_i
json.url order_url(order)
json.edit_path edit_customer_order_path(order.customer, order)
json.customer order.customer, partial: "everyday/customer", as: :customer
json.lines order.lines do |line|
  json.id line.id
  json.name line.name
  json.quantity line.quantity
  json.created_at line.created_at.iso8601
end

json.id order.id
json.number order.number
json.channel order.channel
json.notes order.notes
json.quantity order.quantity
json.total order.total
json.paid order.paid
json.due_on order.due_on
json.created_at order.created_at
json.updated_at order.updated_at
json.state order.state
json.details order.details
json.customer do
  json.id order.customer.id
  json.name order.customer.name
end

json.array! @orders do |order|
  json.extract! order, :id, :number, :state, :created_at
  json.customer order.customer.name
  json.line_count order.lines.size
end

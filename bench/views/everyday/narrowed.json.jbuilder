json.array! @orders do |order|
  json.extract! order, :id, :number
  json.quantity order.lines.sum(:quantity)
  json.bulk_lines order.lines.where(quantity: 3..).count
  json.latest_part order.lines.last&.name
  json.has_empty_line Line.exists?(order_id: order.id, quantity: 0)
end

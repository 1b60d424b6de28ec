json.orders @orders do |order|
  json.partial! "everyday/order", order: order
end
json.count @orders.size

json.partial! "everyday/order", order: @orders.first

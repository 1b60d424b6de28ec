json.cache! order do
  json.partial! "everyday/order", order: order
end

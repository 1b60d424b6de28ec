json.array! @orders do |order|
  json.partial! "everyday/plain", order: order, formats: [:json]
end

json.array! @orders, partial: "everyday/plain", as: :order

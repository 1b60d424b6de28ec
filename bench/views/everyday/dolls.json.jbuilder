json.array! @orders, partial: "everyday/doll", as: :order

json.array!(@orders) do |order|
  json.partial! partial: "orders/order", locals: {order: order}
end

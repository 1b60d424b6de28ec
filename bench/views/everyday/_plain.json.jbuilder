json.extract! order, :id, :number, :channel, :total, :paid, :notes, :due_on, :created_at, :updated_at
json.url order_url(order, format: :json)

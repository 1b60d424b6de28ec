json.array!(@orders) do |order|
  json.extract! order, :id, :number, :channel, :notes, :quantity, :total, :paid, :due_on, :created_at, :updated_at
end

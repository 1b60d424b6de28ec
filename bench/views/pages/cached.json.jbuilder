json.array!(@rows) do |person|
  json.cache!(["person", person.id]) { json.extract! person, :id, :name, :email }
end

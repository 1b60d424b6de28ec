json.id customer.id
json.name customer&.name
json.url url_for(customer)

json.array! @rows, partial: "pages/person", as: :person

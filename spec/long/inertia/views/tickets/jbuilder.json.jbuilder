inertia_props always: :me, optional: :history, merge: { tickets: { match_on: "id" } }, once: :plans,
              defer: { stats: { group: "side" } }
ran :view
json.title @title
json.me { ran(:me) && json.name("Ada") }
json.tickets { ran(:tickets) && json.array!([@page]) { |id| json.id id } }
json.plans { ran(:plans) && json.array!(%w[free paid]) }
json.history { ran(:history) && json.last("closed") }
json.stats { ran(:stats) && json.open(3) }

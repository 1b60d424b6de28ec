inertia_props always: :me, optional: :history, merge: { tickets: { match_on: "id" } }, once: :plans,
              defer: { stats: { group: "side" } }
inertia_props defer: { totals: { group: "side" }, feed: { group: "side", rescue: true } }
ran :view
json.title @title
json.me { ran(:me) && json.name("Ada") }
json.tickets { ran(:tickets) && json.array!([@page]) { |id| json.id id } }
json.plans { ran(:plans) && json.array!(%w[free paid]) }
json.history { ran(:history) && json.last("closed") }
json.stats { ran(:stats) && json.open(3) }
json.totals { {}.each { |name, sum| json.set! name, sum } }
json.feed { raise "The feed is down." }

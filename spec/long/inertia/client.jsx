import { createInertiaApp, Deferred, router } from "@inertiajs/react"
import { createRoot } from "react-dom/client"

function Tickets({ title, tickets, stats, history, plans, me }) {
  return (
    <>
      <h1>{title}</h1>
      <p id="tickets">{tickets.map((ticket) => ticket.id).join(",")}</p>
      <p id="rest">{`${me.name} ${plans.join(",")}`}</p>
      <Deferred data="stats" fallback={<p>Loading</p>}>
        <p id="stats">{stats?.open} open</p>
      </Deferred>
      <p id="history">{history?.last ?? "none"}</p>
      <button id="reload" onClick={() => router.reload({ only: ["history"] })}>History</button>
      <button id="more" onClick={() => router.reload({ only: ["tickets"], data: { page: 2 } })}>More</button>
      <button id="visit" onClick={() => router.visit(`${location.pathname}?page=3`)}>Visit</button>
    </>
  )
}

createInertiaApp({
  resolve: () => Tickets,
  setup: ({ el, App, props }) => createRoot(el).render(<App {...props} />),
})

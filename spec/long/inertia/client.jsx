import { createInertiaApp, Deferred, router } from "@inertiajs/react"
import { createRoot } from "react-dom/client"

function Tickets({ title, tickets, stats, history, plans, me, totals }) {
  return (
    <>
      <h1>{title}</h1>
      <p id="tickets">{tickets.map((ticket) => ticket.id).join(",")}</p>
      <p id="rest">{`${me.name} ${plans.join(",")}`}</p>
      <Deferred data="stats" fallback={<p>Loading</p>}>
        <p id="stats">{stats?.open} open</p>
      </Deferred>
      <Deferred data="totals" fallback={<p id="totals">Loading</p>}>
        <p id="totals">{JSON.stringify(totals)}</p>
      </Deferred>
      <Deferred data="feed" fallback={<p id="feed">Loading</p>} rescue={<p id="feed">No feed</p>}>
        <p id="feed">Feed</p>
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

// A partner's program. It knows the example application only by schema.ts, which the spec generates.
import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

export async function read(baseUrl: string) {
  const client = createClient<paths>({ baseUrl });
  const orders = await client.GET("/orders.json");
  const order = await client.GET("/orders/{id}.json", { params: { path: { id: "2" } } });
  const page = await client.GET("/posts/{id}.json", { params: { path: { id: "cafe" } } });

  const totals: number[] | undefined = orders.data?.map(({ total }) => total);
  return { totals, order: order.data, title: page.data?.data.post.title };
}

// Reads what a page says after a form, as a browser with no script would get it.
import { basic } from "./server.js";

/** Follows the answer to a form that `visitor(server, name, { isBrowser: true })` sent. */
export async function outcomeAfter(server, name, { status, location, cookie, text }) {
  const headers = { connection: "close", accept: "text/html", cookie, ...(name && { authorization: basic(name) }) };
  const page = status === 303 ? await (await fetch(server.origin + location, { headers })).text() : text;
  const [, said, undo] = /id=":outcome"[^>]*>(.*?)<\/p>(?:<form method="post" action="(.*?)")?/s.exec(page) ?? [];
  return { said, undo, page };
}

/** A `fetch` that hands every request to the stand-in for Cloudflare's network at this origin. */
export const viaEdge =
  (edge, fetch = globalThis.fetch) =>
  (url, init = {}) =>
    fetch(edge, { ...init, headers: { ...init.headers, "Stand-In-Url": String(url) } });

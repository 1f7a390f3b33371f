import type { SiteAddress } from "./settings.js";

/** Null unless the text is a plain http or https address, with no query, fragment or password. */
export function parseSiteAddress(text: string): SiteAddress | null {
  if (!URL.canParse(text)) return null;
  const url = new URL(text);
  const basePath = url.pathname.replace(/\/+$/, "");
  // The path goes into a cookie's Path and in front of every redirect.
  const plainPath = /^(\/[\w.~%-]+)*$/.test(basePath);
  const isPlain = /^https?:$/.test(url.protocol) && plainPath && url.href === url.origin + url.pathname;
  return isPlain ? { origin: url.origin, basePath } : null;
}

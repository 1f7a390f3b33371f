import { foldPath, normalisePath, type PathKey } from "../../src/base/paths.js";
import { decodeOrKeep } from "../../src/base/url.js";
import type { HttpContext } from "../context.js";
import { readRequestPath } from "../request-path.js";
import { originFor } from "./addresses.js";

/** `anchor` is "" for the top of a page. */
export type Place = { readonly key: PathKey; readonly anchor: string };

/** What an assistant may mean by a name or an address, likeliest first. An address on another site means nothing. */
export function placesNamed(context: HttpContext, typed: string): Place[] {
  const { basePath } = context.site;
  const id = typed.trim();
  const top = `${originFor(context)}${basePath}/`;
  const asAddress = (address: string): Place[] => {
    const url = URL.parse(address, top);
    const isHere = url && [originFor(context), context.client.origin].includes(url.origin);
    const path = isHere && readRequestPath(url, basePath);
    return path ? [{ key: path.key, anchor: decodeOrKeep(url.hash.slice(1)) }] : [];
  };
  // A name may hold `#`, `?` or `%`, which mean something else in an address.
  const name = normalisePath(id);
  const asName = name === null ? [] : [{ key: foldPath(name), anchor: "" }];
  return /^(\/|https?:\/\/)/i.test(id) ? [...asAddress(id), ...asName] : [...asName, ...asAddress(`./${id}`)];
}

/** `Page#Part` for `[[Page#Part]]` or `![[Page#Part]]`, as an assistant meets them in a page's Markdown. */
export function withoutBrackets(typed: string): string {
  return /^!?\[\[(.*)\]\]$/.exec(typed.trim())?.[1] ?? typed;
}

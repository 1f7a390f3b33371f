import { foldPath } from "../../src/base/paths.js";
import type { SuggestedPage } from "../../src/base/writing-setup.js";
import { linkToPage, relativeAddress } from "../../src/markdown/page-link.js";
import type { RouteContext } from "../context.js";
import { sendText } from "../respond.js";
import { notFound } from "./refusal.js";

const MAX_SUGGESTIONS = 20;
const MAX_QUERY_CHARACTERS = 200;

/** The pages that the editor offers for a link: `q` is what was typed, and `from` is the page that is being written. */
export function sendLinkSuggestions(context: RouteContext): Promise<Response> {
  const { url, site, visible, editor } = context;
  if (!editor.saves) return notFound(context);
  const query = (url.searchParams.get("q") ?? "").slice(0, MAX_QUERY_CHARACTERS);
  const from = url.searchParams.get("from") ?? "";
  const pages = visible.pagesCalled(query, MAX_SUGGESTIONS).map(({ name, title }): SuggestedPage => {
    const isShadowed = visible.pageInAnyFolder(foldPath(name))?.name !== name;
    const link = linkToPage({ name, title, isShadowed }, from, site.settings);
    return { title, name, link, address: relativeAddress(name, from) };
  });
  return sendText(context, "application/json", JSON.stringify(pages));
}

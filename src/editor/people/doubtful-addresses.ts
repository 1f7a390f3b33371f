import { type Fill, html } from "../../base/html.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";

/** A warning, if an address has no dot in its domain. It is no error, since mail within a company may reach one. */
export function doubtfulAddressesHtml(context: EditContext, addresses: readonly string[]): Fill {
  const doubtful = addresses.filter((address) => /@[^.]*$/.test(address));
  if (doubtful.length === 0) return false;
  const names = listHtml(context, doubtful, nameHtml);
  return html`<div class="notice warning"><p>${phraseHtml(context, "people_note_no_dot", { names })}</p></div>`;
}

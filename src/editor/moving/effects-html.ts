import { type Fill, type Html, html } from "../../base/html.js";
import type { PlannedMove } from "../../changes/move/move.js";
import type { StringKey } from "../../format/strings.js";
import type { AccessPreview } from "../access/preview.js";
import { previewHtml } from "../access/preview-html.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";

/** Who gains and loses by a move, and what becomes of the links that this person may read. */
export function moveEffectsHtml(context: EditContext, move: PlannedMove, access: AccessPreview): Html {
  const { say, isSiteAdmin } = context;
  const about = (key: StringKey, names: readonly string[]): Html[] =>
    names.length === 0 ? [] : [phraseHtml(context, key, { names: listHtml(context, [...new Set(names)], nameHtml) })];
  const topic = (tone: string, title: StringKey, lines: readonly Html[]): Fill =>
    lines.length > 0 &&
    html`<section class="effects-${tone}"><h2>${say(title)}</h2><ul>${lines.map((line) => html`<li><p>${line}</p></li>`)}</ul></section>`;
  const [redirected = [], stranded = []] = [move.redirected, move.stranded].map((links) =>
    links.map(({ page }) => page),
  );
  const losses = [
    ...about("move_stranded", stranded),
    ...about("move_left_menu", move.leftMenu),
    ...about("move_lapsed", isSiteAdmin ? move.lapsed.map(({ glob }) => glob) : []),
  ];
  const kept = [...about("move_mended", [...move.mended.keys()]), ...about("move_redirected", redirected)];
  return html`${previewHtml(context, access)}
    ${losses.length + kept.length > 0 && html`<div class="effects">${topic("loss", "move_losses", losses)}${topic("notes", "move_links", kept)}</div>`}`;
}

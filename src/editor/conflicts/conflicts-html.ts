import { type Fill, flag, type Html, html } from "../../base/html.js";
import { splitWords } from "../../policy/similarity.js";
import { listHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { markWords } from "../html/diff.js";
import { CHOICES, type Conflict } from "./merge.js";

export function choiceField(id: string): string {
  return `choice-${id}`;
}

/** Holds the person's own version as the choice showed it. */
export function offeredField(id: string): string {
  return `offered-${id}`;
}

export function conflictsHtml(
  context: EditContext,
  conflicts: readonly Conflict[],
  authorsOf: (conflict: Conflict) => string[],
): Html {
  const { say, form } = context;
  const namesHtml = (names: readonly string[]): Html => listHtml(context, names, (name) => html`<bdi>${name}</bdi>`);

  const items = conflicts.map((conflict, index) => {
    const { id, mine, theirs } = conflict;
    const authors = authorsOf(conflict);
    const hasTypedSince = form.has(offeredField(id)) && form.get(offeredField(id)) !== mine;
    const given = form.get(choiceField(id));
    // Left ticked, it would give up the new text at the next Save.
    const isWithdrawn = hasTypedSince && given === "theirs";
    const choice = (value: (typeof CHOICES)[number]): Html => {
      const [text, other] = value === "mine" ? [mine, theirs] : [theirs, mine];
      const label =
        value === "theirs" && authors.length > 0
          ? phraseHtml(context, "keep_version_of", { names: namesHtml(authors) })
          : say(`keep_${value}`);
      return html`<div><label class="check"><input type="radio" name="${choiceField(id)}" value="${value}"${flag("checked", given === value && !isWithdrawn)}> <span>${label}</span></label>
        ${value !== "both" && html`<pre dir="auto">${text === "" ? say("removed_text") : versionHtml(text, other)}</pre>`}</div>`;
    };
    const legend = say("conflict_number", { number: String(index + 1), count: String(conflicts.length) });
    return html`<fieldset class="conflict"><legend>${legend}</legend><input type="hidden" name="${offeredField(id)}" value="${mine}">
      ${isWithdrawn && html`<p class="hint">${say("conflict_typed_since")}</p>`}${CHOICES.map(choice)}</fieldset>`;
  });
  const everyone = [...new Set(conflicts.flatMap(authorsOf))];
  const notice =
    everyone.length > 0 ? phraseHtml(context, "conflict_with", { names: namesHtml(everyone) }) : say("conflict");
  return html`<p class="notice" role="alert">${notice}</p>${items}`;
}

/** Marks the words that the other version lacks, unless that is all of them. */
function versionHtml(text: string, other: string): Fill {
  const shared = new Set(splitWords(other));
  return splitWords(text).some((word) => shared.has(word)) ? markWords(other, text)[1] : text;
}

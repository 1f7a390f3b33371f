import { groupBy } from "../../base/collections.js";
import { type Fill, Html, html } from "../../base/html.js";
import { BEGINNING, END } from "../../base/time-window.js";
import type { StringKey } from "../../format/strings.js";
import type { DiffNote } from "../../policy/diff/people.js";
import type { EditContext } from "../edit-context.js";
import { titlesFor } from "./page-titles.js";
import type { AccessPreview, PreviewChange, PreviewItem } from "./preview.js";
import { listHtml, nameHtml, partiesHtml, phraseHtml, verbsHtml, whenText } from "./words.js";

const CHANGES_SHOWN = 30;
/** More than this are counted in the sentence, and listed below it. */
const ITEMS_IN_SENTENCE = 3;
const ITEMS_LISTED = 200;

type ItemHtml = (item: PreviewItem) => Html;

/** The access diff in plain words. */
export function previewHtml(context: EditContext, { changes, notes }: AccessPreview): Html {
  const { say } = context;
  const titleOf = titlesFor(context);
  const itemHtml = ({ kind, name }: PreviewItem): Html =>
    phraseHtml(context, `item_${kind}`, { name: nameHtml(kind === "attachment" ? name : titleOf(name)) });
  const topic = (tone: string, title: StringKey, lines: readonly Html[]): Fill => {
    const more = lines.length - CHANGES_SHOWN;
    return (
      lines.length > 0 &&
      html`<section class="effects-${tone}"><h2>${say(title)}</h2>
        <ul>${lines.slice(0, CHANGES_SHOWN)}${more > 0 && html`<li>${say("n_more", { count: String(more) })}</li>`}</ul></section>`
    );
  };
  const byTone = groupBy(withoutImplied(changes), ({ isPublic, effect }) => (isPublic ? "public" : effect));
  const topics = (["public", "gain", "loss"] as const).map((tone) =>
    topic(tone, `effects_${tone}`, byTone.get(tone)?.map((change) => changeHtml(context, change, itemHtml)) ?? []),
  );
  return html`<div class="effects">${changes.length === 0 ? html`<p>${say("effects_none")}</p>` : topics}
    ${topic("notes", "effects_notes", notes.map(noteHtml))}</div>`;
}

/** Where everyone may read from now on, it is no news that someone also may after their own access has ended. */
function withoutImplied(changes: readonly PreviewChange[]): PreviewChange[] {
  const keyOf = ({ kind, name }: PreviewItem): string => `${kind} ${name}`;
  const isForGood = ({ isPublic, rights, windows }: PreviewChange): boolean =>
    isPublic && rights.includes("read") && windows.every(({ from, until }) => from === null && until === null);
  const opened = new Set(changes.filter(isForGood).flatMap(({ items }) => items.map(keyOf)));
  return changes.filter(
    ({ effect, isPublic, rights, items }) =>
      isPublic ||
      effect === "loss" ||
      rights.some((right) => right !== "read") ||
      items.some((item) => !opened.has(keyOf(item))),
  );
}

function changeHtml(
  context: EditContext,
  { effect, who, rights, items, windows }: PreviewChange,
  itemHtml: ItemHtml,
): Html {
  const { say } = context;
  const when = whenText(
    context,
    windows.map(({ from, until }) => ({
      from: from === null ? BEGINNING : Date.parse(from),
      until: until === null ? END : Date.parse(until),
    })),
  );
  // "No longer able to read it, until May" would promise its return.
  const wasEnding = effect === "loss" && Boolean(windows.at(-1)?.until);
  const isCounted = items.length > ITEMS_IN_SENTENCE;
  const sentence = phraseHtml(context, effect === "gain" ? "effect_gain" : "effect_loss", {
    who: partiesHtml(context, who),
    verbs: verbsHtml(context, rights),
    items: isCounted ? countsHtml(context, items, itemHtml) : listHtml(context, items, itemHtml),
    when: html`${when && !wasEnding && say("effect_when", { when })}`,
  });
  const more = items.length - ITEMS_LISTED;
  const list = html`<details><summary>${say("effects_which")}</summary>
    <ul>${items.slice(0, ITEMS_LISTED).map((item) => html`<li>${itemHtml(item)}</li>`)}
    ${more > 0 && html`<li>${say("n_more", { count: String(more) })}</li>`}</ul></details>`;
  return html`<li><p>${capitalised(sentence)}${wasEnding && ` ${say("effect_was_ending", { when })}`}</p>${isCounted && list}</li>`;
}

/** A name keeps its letter case, since it starts with a tag. */
function capitalised({ text }: Html): Html {
  return new Html(text.charAt(0).toUpperCase() + text.slice(1));
}

function countsHtml(context: EditContext, items: readonly PreviewItem[], itemHtml: ItemHtml): Html {
  const byKind = groupBy(items, ({ kind }) => kind);
  const kinds = (["page", "section", "passage", "attachment"] as const).flatMap((kind) => {
    const same = byKind.get(kind);
    return same ? [same] : [];
  });
  return listHtml(context, kinds, ([first, ...others]) =>
    others.length === 0
      ? itemHtml(first)
      : nameHtml(context.say(`items_${first.kind}`, { count: String(others.length + 1) })),
  );
}

function noteHtml({ text }: DiffNote): Html {
  return html`<li lang="en"><p>${text.map((part) => (typeof part === "string" ? part : nameHtml(part.name)))}</p></li>`;
}

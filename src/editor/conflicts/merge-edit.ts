import type { Html } from "../../base/html.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { authorsSince } from "./authors.js";
import { choiceField, conflictsHtml, offeredField } from "./conflicts-html.js";
import { merge } from "./merge.js";

/** The text to save, or else the fields that ask what to keep. Those belong inside the edit form. */
export type MergedEdit = { readonly text: string } | { readonly conflicts: Html };

/** `base` is the text that the edit began from, and `latest` is what the same person would be shown now. */
export type EditTexts = { readonly mine: string; readonly base: string; readonly latest: string };

/** Merges what was typed with whatever others have saved meanwhile, by the choices that the form holds. */
export async function mergeEdit(
  context: EditContext,
  page: Page,
  { mine, base, latest }: EditTexts,
): Promise<MergedEdit> {
  const { form } = context;
  const offered = (id: string): string | undefined =>
    form.has(offeredField(id)) ? form.get(offeredField(id)) : undefined;
  const { text, conflicts, isResolved } = merge(mine, base, latest, (id) => form.get(choiceField(id)), offered);
  return isResolved
    ? { text }
    : { conflicts: conflictsHtml(context, conflicts, await authorsSince(context, page, base)) };
}

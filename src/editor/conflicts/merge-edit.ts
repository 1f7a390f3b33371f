import type { Html } from "../../base/html.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { conflictsHtml } from "./conflicts-html.js";
import { merge } from "./merge.js";

/** The text to save, or else the fields that ask what to keep. Those belong inside the edit form. */
export type MergedEdit = { readonly text: string } | { readonly conflicts: Html };

/** `base` is the text that the edit began from, and `latest` is what the same person would be shown now. */
export type EditTexts = { readonly mine: string; readonly base: string; readonly latest: string };

/** Merges what was typed with whatever others have saved meanwhile, by the choices that the form holds. */
export async function mergeEdit(
  context: EditContext,
  _page: Page,
  { mine, base, latest }: EditTexts,
): Promise<MergedEdit> {
  const merged = merge(mine, base, latest, (id) => context.form.get(`choice-${id}`));
  return merged.isResolved ? { text: merged.text } : { conflicts: conflictsHtml(context, merged.conflicts) };
}

// The step between a form and its commit: see who gains and loses, then confirm just that.

import { type Fill, html } from "../../base/html.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Tree } from "../../model/tree.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import type { Confirmation } from "../save.js";
import { type AccessPreview, fingerprintOf, needsWarning, previewAccess } from "./preview.js";
import { previewHtml } from "./preview-html.js";

export type EffectsQuestion = {
  /** The title of the page that asks. */
  readonly title: string;
  /** Whether to ask at all, such as `changesAccess` or `needsWarning`. By default it always asks. */
  readonly askIf?: (preview: AccessPreview) => boolean;
  /** Says what the change means, in place of the diff's notes on people and groups. */
  readonly summary?: string;
  /** Goes below the diff, inside the form. */
  readonly more?: Fill;
  /** Fields that the confirming form sends in place of those that were posted. An undefined one is left out. */
  readonly fields?: Readonly<Record<string, string | undefined>>;
};

const [SEEN, SURE, BACK] = ["access-seen", "access-sure", "access-back"];

/** The name for a button in `more` that changes the request, and so shows the diff anew. It is not sent again. */
export const AMEND = "access-amend";

/**
 * Asks on a page of its own, which shows who gains and loses. That page posts the same fields to the same address, with
 * a fingerprint of what it showed, so the person is asked again if the effect has changed meanwhile. Its "Back" leads to
 * the action's `show`, as a refusal with no problems.
 */
export function confirmEffects(question: EffectsQuestion): Confirmation {
  return (context, head, { isFinal }) => askAboutEffects(context, head, isFinal, question);
}

async function askAboutEffects(
  context: EditContext,
  head: Tree,
  isFinal: boolean,
  { title, askIf = () => true, summary, more, fields }: EffectsQuestion,
): Promise<EditResponse | undefined> {
  const { form, say } = context;
  if (form.has(BACK)) throw new HttpError(200, []);
  const preview = await previewAccess(context, head);
  const fingerprint = fingerprintOf(preview);
  const isConfirming = form.has(SEEN) && !form.has(AMEND);
  const [isSeen, mustBeSure] = [isConfirming && form.get(SEEN) === fingerprint, needsWarning(preview)];
  if (isSeen ? !mustBeSure || form.has(SURE) : !form.has(SEEN) && !askIf(preview)) return undefined;

  const carried = Object.entries({
    ...Object.fromEntries(form.entries()),
    ...fields,
    [SEEN]: fingerprint,
    [SURE]: undefined,
    [AMEND]: undefined,
  });
  const problem = isConfirming && say(isSeen ? "effects_unsure" : "effects_changed");
  const warnings = [
    ...(preview.makesPublic ? [say("warn_public")] : []),
    ...ownLossWarnings(context, preview, isFinal),
  ];
  const warning = html`<div class="notice warning">${warnings.map((text) => html`<p><strong>${text}</strong></p>`)}
    ${mustBeSure && html`<label class="check"><input type="checkbox" name="${SURE}" required> ${say("effects_sure")}</label>`}</div>`;
  const content = html`<form class="editor brief" method="post" data-question>
    ${problem && html`<div class="problem" role="alert"><p>${problem}</p></div>`}
    ${summary && html`<p>${summary}</p>`}<p class="muted">${say("effects_hint")}</p>
    ${previewHtml(context, summary ? { ...preview, notes: [] } : preview)}${more}${warnings.length > 0 && warning}
    ${carried.map(([name, value]) => value !== undefined && html`<input type="hidden" name="${name}" value="${value}">`)}
    <div class="buttons"><button class="button ${mustBeSure ? "danger" : "primary"}">${say("effects_confirm")}</button>
      <button class="button" name="${BACK}" value="1" formnovalidate>${say("effects_back")}</button></div></form>`;
  return context.page(title, content, problem ? 409 : 200);
}

/** What the person who makes a change gives up by it. */
export function ownLossWarnings({ say }: EditContext, { locksOut }: AccessPreview, isFinal: boolean): string[] {
  return [...(locksOut ? [say(`warn_lose_${locksOut}`)] : []), ...(isFinal ? [say("warn_final")] : [])];
}

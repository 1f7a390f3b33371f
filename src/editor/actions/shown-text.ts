// Checks on a page's redacted text that several actions share.

import { digestOf } from "../../base/digest.js";
import { type Html, html } from "../../base/html.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import type { RedactedPage, RestoredFile } from "../redaction/redacted-page.js";

/** The page's file, with `text` in place of what was shown of it. */
export function requireRestored(context: EditContext, redacted: RedactedPage, text: string): RestoredFile {
  return redacted.restore(text) ?? refuseUnrestored(context);
}

/** For a text in which the hidden parts have no place. */
export function refuseUnrestored(context: EditContext): never {
  const { request, actor } = context;
  context.host.log(
    `A change to ${request.name} by ${actor.name} was refused: it left no place for the page's hidden text.`,
  );
  throw new HttpError(403, context.say("change_refused"));
}

/** Records in a form what the page said when the form was made, for `requireUnchanged`. */
export function seenField(shown: string): Html {
  return html`<input type="hidden" name="seen" value="${digestOf(shown)}">`;
}

/** Keeps a person from throwing away an edit that was made after they last looked. */
export function requireUnchanged(context: EditContext, page: Page): void {
  const { form } = context;
  if (form.has("seen") && form.get("seen") !== digestOf(context.redact(page).shown)) {
    throw new HttpError(409, context.say("changed_meanwhile"));
  }
}

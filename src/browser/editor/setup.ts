// What the server has said about this form.

import { required } from "../../base/invariant.js";
import { type Wording, wordingFrom } from "../../base/wording.js";
import type { WritingSetup, WritingString } from "../../base/writing-setup.js";

export let setup: WritingSetup;

export function readSetup(form: HTMLElement): void {
  setup = JSON.parse(required(form.dataset.editor, "data-editor"));
}

export const say: Wording<WritingString> = (key, values) => wordingFrom(setup.strings)(key, values);

/** For a new page, as far as it has been typed. */
export function nameOfPage(): string {
  return document.querySelector<HTMLInputElement>("form[data-editor] [name=name]")?.value ?? setup.page ?? "";
}

import { required } from "../../base/invariant.js";
import { one } from "../dom.js";
import type { EditFormDom } from "./form.js";
import type { Uploads } from "./uploads.js";

/** Saves without leaving the page, so that a refusal keeps the text, the cursor and the chosen files. */
export class Saver {
  readonly #form: EditFormDom;
  readonly #uploads: Uploads;
  readonly #baseText: string;
  #isSaved = false;

  constructor(form: EditFormDom, uploads: Uploads) {
    this.#form = form;
    this.#uploads = uploads;
    this.#baseText = form.base?.value.replaceAll("\r\n", "\n") ?? "";
  }

  get hasUnsavedText(): boolean {
    return !this.#isSaved && this.#form.text.value !== this.#baseText;
  }

  async save(): Promise<void> {
    const form = this.#form;
    const button = one<HTMLButtonElement>("[value=save]", form.element);
    if (button.disabled) return;
    const label = button.textContent;
    Object.assign(button, { disabled: true, textContent: form.element.dataset.saving });
    const result = await form.post("save", this.#uploads.linked);
    // 202 means saved, but not published yet.
    this.#isSaved = result !== null && (result.response.redirected || result.response.status === 202);
    if (result?.response.redirected) location.assign(result.response.url);
    else if (result && this.#isSaved) one("main").replaceWith(one("main", result.page));
    else {
      Object.assign(button, { disabled: false, textContent: label });
      showRefusal(form, result?.page);
    }
  }
}

function showRefusal(form: EditFormDom, page: Document | undefined): void {
  const fresh = page?.querySelector("[data-notices]");
  if (fresh) form.notices.replaceChildren(...fresh.childNodes);
  else form.showProblem(required(form.element.dataset.offline, "data-offline"));
  // If the page was deleted meanwhile, the response is the form for a new page, which asks for a name.
  const nameField = page?.querySelector(".field:has([name=name])");
  if (nameField) form.base?.replaceWith(nameField);
  form.notices.focus();
  const line = Number(form.notices.querySelector<HTMLElement>("[data-line]")?.dataset.line);
  if (line) form.moveCursorTo(form.text.value.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0));
}

import { required } from "../../base/invariant.js";
import { one } from "../dom.js";
import type { EditFormDom } from "./form.js";
import type { Uploads } from "./uploads.js";
import type { Writer } from "./writer.js";

/** Saves without leaving the page, so that a refusal keeps the text, the cursor and the chosen files. */
export class Saver {
  readonly #form: EditFormDom;
  readonly #uploads: Uploads;
  readonly #writer: Writer;
  readonly #onSaved: () => void;

  constructor(form: EditFormDom, uploads: Uploads, writer: Writer, onSaved: () => void) {
    this.#form = form;
    this.#uploads = uploads;
    this.#writer = writer;
    this.#onSaved = onSaved;
  }

  async save(): Promise<void> {
    const form = this.#form;
    const button = one<HTMLButtonElement>("[value=save]", form.element);
    if (button.disabled || this.#writer.pointAtLostFile()) return;
    const label = button.textContent;
    Object.assign(button, { disabled: true, textContent: form.element.dataset.saving });
    const result = await form.post({ do: "save", text: textToSave(form) }, this.#uploads.linked);
    // 202 means saved, but not published yet.
    const isSaved = result !== null && (result.response.redirected || result.response.status === 202);
    if (isSaved) this.#onSaved();
    if (result?.response.redirected) location.assign(result.response.url);
    else if (isSaved) one("main").replaceWith(one("main", result.page));
    else {
      Object.assign(button, { disabled: false, textContent: label });
      showRefusal(form, result?.page);
      this.#writer.pointAtProblems();
    }
  }
}

/** Without the blank lines that were left at the end for the cursor, as below a picture. */
function textToSave({ text: { value, defaultValue } }: EditFormDom): string {
  return defaultValue.endsWith("\n\n") ? value : value.replace(/(?<=[^\n]\n)\n+$/, "");
}

function showRefusal(form: EditFormDom, page: Document | undefined): void {
  const fresh = page?.querySelector("[data-notices]");
  if (fresh) form.notices.replaceChildren(...fresh.childNodes);
  else form.showProblem(required(form.element.dataset.offline, "data-offline"));
  // If the page was deleted meanwhile, the response is the form for a new page, which asks for a name.
  const nameField = page?.querySelector(".field:has([name=name])");
  if (nameField) form.base?.replaceWith(nameField);
  form.notices.focus();
}

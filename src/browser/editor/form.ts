import { element, one } from "../dom.js";

export type PostResult = { readonly response: Response; readonly page: Document };

/** The elements of the form that src/editor/html/edit-form.ts writes. */
export class EditFormDom {
  readonly element = one<HTMLFormElement>("form[data-editor]");
  /** It is hidden behind the editor, and always holds the whole text. */
  readonly text = one<HTMLTextAreaElement>("textarea[name=text]", this.element);
  readonly notices = one("[data-notices]", this.element);

  /** The hidden field with the text that the edit began from. The form for a new page has none. */
  get base(): HTMLInputElement | null {
    return this.element.querySelector("input[name=base]");
  }

  get isChanged(): boolean {
    return this.text.value !== this.text.defaultValue;
  }

  setText(text: string): void {
    this.text.value = text;
    this.text.dispatchEvent(new Event("input"));
  }

  showProblem(message: string): void {
    this.notices.replaceChildren(element("p", { className: "problem", role: "alert", textContent: message }));
    this.notices.scrollIntoView({ block: "nearest" });
  }

  /** Above Save, which is in sight wherever the cursor is. It goes when the text next changes. */
  showWarning(message: string): void {
    const buttons = one(":scope > .buttons", this.element);
    const warning = element("p", { className: "notice", role: "alert", textContent: message });
    buttons.querySelector(".notice")?.remove();
    buttons.prepend(warning);
    // Not at the change that it is about.
    setTimeout(() => this.text.addEventListener("input", () => warning.remove(), { once: true }));
  }

  /** `fields` take the place of the form's own. Gives null if the server cannot be reached. */
  async post(fields: Readonly<Record<string, string>>, files: readonly File[] = []): Promise<PostResult | null> {
    const body = new FormData(this.element);
    body.delete("files");
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    for (const file of files) body.append("files", file);
    try {
      const response = await fetch(location.href, { method: "POST", body });
      return { response, page: new DOMParser().parseFromString(await response.text(), "text/html") };
    } catch {
      return null;
    }
  }
}

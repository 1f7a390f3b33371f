import { element, one } from "../dom.js";

export type PostResult = { readonly response: Response; readonly page: Document };

/** The elements of the form that src/editor/html/edit-form.ts writes. */
export class EditFormDom {
  readonly element: HTMLFormElement;
  readonly text: HTMLTextAreaElement;
  readonly notices: HTMLElement;

  constructor(form: HTMLFormElement) {
    this.element = form;
    this.text = one("textarea[name=text]", form);
    this.notices = one("[data-notices]", form);
  }

  /** The hidden field with the text that the edit began from. The form for a new page has none. */
  get base(): HTMLInputElement | null {
    return this.element.querySelector("input[name=base]");
  }

  /** Replaces the selection. Through `execCommand`, the browser's own undo keeps working. */
  type(typed: string): void {
    const { text } = this;
    text.focus();
    if (!document.execCommand("insertText", false, typed))
      text.setRangeText(typed, text.selectionStart, text.selectionEnd, "end");
  }

  moveCursorTo(offset: number): void {
    this.text.setSelectionRange(offset, offset);
  }

  showProblem(message: string): void {
    this.notices.replaceChildren(element("p", { className: "problem", role: "alert", textContent: message }));
  }

  /** Gives null if the server cannot be reached. */
  async post(action: "preview" | "save", files: readonly File[] = []): Promise<PostResult | null> {
    const body = new FormData(this.element);
    body.delete("files");
    body.set("do", action);
    for (const file of files) body.append("files", file);
    try {
      const response = await fetch(location.href, { method: "POST", body });
      return { response, page: new DOMParser().parseFromString(await response.text(), "text/html") };
    } catch {
      return null;
    }
  }
}

import { all, one } from "../dom.js";
import { afterPause } from "./after-pause.js";
import type { EditFormDom } from "./form.js";
import { dataUrlOf, type Uploads } from "./uploads.js";

/** The pane beside the text. The server renders it, so it shows what a save would publish. */
export class Preview {
  readonly #form: EditFormDom;
  readonly #uploads: Uploads;
  readonly #pane: HTMLElement;
  readonly #content: HTMLElement;
  readonly #button: HTMLElement;
  readonly #refresh = afterPause(() => this.#render());
  #lastText: string | undefined;

  constructor(form: EditFormDom, uploads: Uploads) {
    this.#form = form;
    this.#uploads = uploads;
    this.#pane = one(".preview", form.element);
    this.#content = one("[data-preview]", this.#pane);
    this.#button = one("[value=preview]", form.element);
    this.#button.ariaPressed = String(!this.#pane.hidden);
    form.text.addEventListener("input", () => this.#refresh());
  }

  toggle(): void {
    this.#pane.hidden = !this.#pane.hidden;
    this.#button.ariaPressed = String(!this.#pane.hidden);
    if (this.#pane.hidden) return;
    this.#refresh(0);
    this.#content.focus();
  }

  async #render(): Promise<void> {
    const text = this.#form.text.value;
    if (this.#pane.hidden || this.#lastText === text) return;
    const result = await this.#form.post({ do: "preview" });
    if (!result) return;
    this.#lastText = text;
    for (const picture of all<HTMLImageElement>("[data-preview] img:not([src])", result.page)) {
      const file = this.#uploads.withLabel(picture.alt);
      if (file) picture.src = await dataUrlOf(file);
    }
    for (const link of all<HTMLAnchorElement>("a[href]:not([href^='#'])", result.page)) link.target = "_blank";
    // As alerts, a screen reader would announce them at every pause in the typing.
    const problems = all("[data-notices] > *", result.page);
    for (const problem of problems) problem.removeAttribute("role");
    this.#content.replaceChildren(...problems, ...(result.page.querySelector("[data-preview]")?.childNodes ?? []));
    if (this.#content.querySelector("pre.mermaid")) await (await import("../diagrams.js")).drawDiagrams(this.#content);
  }
}

import { all, one } from "../dom.js";
import type { EditFormDom } from "./form.js";
import type { Uploads } from "./uploads.js";

const DELAY_MS = 400;

/** The pane beside the text. The server renders it, so it shows what a save would publish. */
export class Preview {
  readonly #form: EditFormDom;
  readonly #uploads: Uploads;
  readonly #pane: HTMLElement;
  readonly #content: HTMLElement;
  #lastText: string | undefined;
  /** One request at a time, so that an old response never replaces a newer one. */
  #queue = Promise.resolve();

  constructor(form: EditFormDom, uploads: Uploads) {
    this.#form = form;
    this.#uploads = uploads;
    this.#pane = one(".preview", form.element);
    this.#content = one("[data-preview]", this.#pane);
  }

  /** Shows the pane if the window has room for it, and from now on follows the typing. */
  start(): void {
    if (matchMedia("(min-width: 1000px)").matches) this.#pane.hidden = false;
    if (!this.#pane.hidden) this.#refresh();
    let timer: number | undefined;
    this.#form.text.addEventListener("input", () => {
      clearTimeout(timer);
      if (!this.#pane.hidden) timer = setTimeout(() => this.#refresh(), DELAY_MS);
    });
  }

  open(): void {
    this.#pane.hidden = false;
    this.#refresh();
    this.#content.focus();
  }

  #refresh(): void {
    this.#queue = this.#queue.then(() => this.#render());
  }

  async #render(): Promise<void> {
    if (this.#lastText === this.#form.text.value) return;
    this.#lastText = this.#form.text.value;
    const result = await this.#form.post("preview");
    const fresh = result?.page.querySelector("[data-preview]");
    if (!result || !fresh) return;
    for (const picture of all<HTMLImageElement>("img:not([src])", fresh)) {
      const file = this.#uploads.withLabel(picture.alt);
      if (file) picture.src = await dataUrlOf(file);
    }
    for (const link of all<HTMLAnchorElement>("a[href]:not([href^='#'])", fresh)) link.target = "_blank";
    // As alerts, a screen reader would announce them at every pause in the typing.
    const problems = all("[data-notices] > *", result.page);
    for (const problem of problems) problem.removeAttribute("role");
    this.#content.replaceChildren(...problems, ...fresh.childNodes);
  }
}

const dataUrls = new WeakMap<File, Promise<string>>();

/** The content security policy allows `data:` pictures, and no `blob:` ones. */
function dataUrlOf(file: File): Promise<string> {
  const url =
    dataUrls.get(file) ??
    new Promise<string>((resolve) => {
      const reader = new FileReader();
      reader.addEventListener("load", () => resolve(String(reader.result)));
      reader.readAsDataURL(file);
    });
  dataUrls.set(file, url);
  return url;
}

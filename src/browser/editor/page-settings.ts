import { element } from "../dom.js";
import { say } from "./setup.js";

const FENCES = "---\n---\n";
const FRONT_MATTER = /^---\n(?=[\w-]+:)(.*?\n)---(?:\n|$)/s;

/** The page's front matter, folded away below the text, so that neither typing nor "select all" reaches it. */
export class PageSettings {
  readonly element = element("details", { className: "page-settings" });
  readonly #box = element("textarea", { ariaLabel: say("page_settings"), spellcheck: false, dir: "ltr" });
  readonly #original: string;
  readonly #bodyHadFences: boolean;

  /** `text` is the whole of what the form holds. */
  constructor(text: string, frontMatter: string, onChange: () => void) {
    this.#original = text.startsWith(frontMatter) ? frontMatter : "";
    this.#bodyHadFences = FRONT_MATTER.test(this.bodyOf(text));
    this.#box.value = this.#original;
    this.#box.rows = Math.min(12, this.#original.split("\n").length + 1);
    this.#box.addEventListener("input", onChange);
    this.element.hidden = this.#original === "";
    this.element.append(
      element("summary", { textContent: say("page_settings") }),
      element("p", { className: "hint", textContent: say("page_settings_hint") }),
      this.#box,
    );
  }

  bodyOf(text: string): string {
    return text.slice(this.#original.length);
  }

  /** The whole text. */
  above(body: string): string {
    const typed = this.#box.value;
    if (typed.trim() === "") return this.#original === "" ? body : FENCES + body;
    const front = typed.endsWith("\n") ? typed : `${typed}\n`;
    // A document that was pasted whole may bring its own, which must not end up as text.
    const [pasted, yaml] = FRONT_MATTER.exec(body) ?? [];
    if (pasted === undefined || !front.endsWith("\n---\n") || this.#bodyHadFences) return front + body;
    return `${front.slice(0, -"---\n".length)}${yaml}---\n${body.slice(pasted.length)}`;
  }

  open(): void {
    this.element.open = true;
  }
}

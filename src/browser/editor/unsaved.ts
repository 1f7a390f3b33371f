// Keeps unsaved text through a reload or a closed tab, encrypted under the key from worker/edit/unsaved-key.ts.

import { base64url, CompactEncrypt, compactDecrypt } from "jose";
import { element, one } from "../dom.js";
import { keysIn, recall, remember } from "../storage.js";
import { afterPause } from "./after-pause.js";
import type { EditFormDom } from "./form.js";
import { say, setup } from "./setup.js";

const PREFIX = "gatefold-unsaved:";
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;
const KEY_BYTES = 16;

type Typed = {
  readonly text: string;
  readonly frontMatter: string;
  /** So that a save is merged with what others have saved since the typing began. */
  readonly base: string;
  /** The other fields by their names. The value of a box that is not ticked is false. */
  readonly fields: Readonly<Record<string, string | boolean>>;
};

/** A new page must come back with all that decides its readers. */
const FIELDS = "[name=name], [name=draft], [name=acl], [name=summary]";

export class UnsavedText {
  readonly #form: EditFormDom;
  /** Undefined for someone who is not signed in. */
  #place: { readonly name: string; readonly key: Uint8Array } | undefined;
  /** Of the text in the form, which may be older than the page. */
  frontMatter = setup.frontMatter;

  constructor(form: EditFormDom) {
    this.#form = form;
    const { unsaved, key } = document.querySelector<HTMLElement>("[data-unsaved]")?.dataset ?? {};
    // Without https a browser offers no encryption.
    if (unsaved && key && isSecureContext)
      this.#place = { name: PREFIX + unsaved, key: base64url.decode(key).slice(0, KEY_BYTES) };
    forgetExpired();
  }

  /** Call it before the editor takes the text area's place. `discard` is for the button that the notice has. */
  async restore(discard: () => void): Promise<void> {
    const form = this.#form;
    const typed = await this.#read();
    if (!typed || typed.text === form.text.value || form.isChanged) return;
    form.text.value = typed.text;
    this.frontMatter = typed.frontMatter;
    if (form.base) form.base.value = typed.base;
    for (const field of this.#fields) {
      const value = typed.fields[field.name];
      if (value !== undefined) Object.assign(field, typeof value === "boolean" ? { checked: value } : { value });
    }
    const words = [say("unsaved_back"), ...(typed.text.includes("](upload:") ? [say("unsaved_files")] : [])];
    const button = element("button", { type: "button", className: "button", textContent: say("unsaved_discard") });
    button.addEventListener("click", discard);
    const notice = element("div", { className: "notice unsaved", role: "status" });
    notice.append(element("p", { textContent: words.join(" ") }), button);
    form.notices.append(notice);
  }

  keepWhileTyping(): void {
    const { element: form, text } = this.#form;
    const keep = afterPause(() => this.#write());
    for (const typedIn of [form, text]) typedIn.addEventListener("input", () => keep());
    addEventListener("beforeunload", () => this.#form.isChanged && keep(0));
    // The browser asks before it leaves, and the person may stay.
    one(":scope > .buttons > a", form).addEventListener("click", () => {
      const forget = (): void => this.forget();
      addEventListener("pagehide", forget);
      text.addEventListener("input", () => removeEventListener("pagehide", forget), { once: true });
    });
  }

  /** Nothing is kept after this. */
  forget(): void {
    if (this.#place) remember("localStorage", this.#place.name, null);
    this.#place = undefined;
  }

  get #fields(): HTMLInputElement[] {
    return [...this.#form.element.querySelectorAll<HTMLInputElement>(FIELDS)];
  }

  async #read(): Promise<Typed | undefined> {
    if (!this.#place) return undefined;
    const [, token] = recall("localStorage", this.#place.name)?.split(" ") ?? [];
    const opened = token && (await compactDecrypt(token, this.#place.key).catch(() => undefined));
    return opened ? JSON.parse(new TextDecoder().decode(opened.plaintext)) : undefined;
  }

  async #write(): Promise<void> {
    const { text, base, isChanged } = this.#form;
    if (!this.#place) return;
    const fields = this.#fields.map((field) => [field.name, field.type === "checkbox" ? field.checked : field.value]);
    const typed: Typed = {
      text: text.value,
      frontMatter: this.frontMatter,
      base: base?.value ?? "",
      fields: Object.fromEntries(fields),
    };
    const token = await new CompactEncrypt(new TextEncoder().encode(JSON.stringify(typed)))
      .setProtectedHeader({ alg: "dir", enc: "A128GCM" })
      .encrypt(this.#place.key);
    // The page may have been saved meanwhile.
    if (this.#place) remember("localStorage", this.#place.name, isChanged ? `${Date.now()} ${token}` : null);
  }
}

function forgetExpired(): void {
  for (const name of keysIn("localStorage").filter((each) => each.startsWith(PREFIX)))
    if (Date.now() - Number.parseInt(recall("localStorage", name) ?? "", 10) > KEPT_MS)
      remember("localStorage", name, null);
}

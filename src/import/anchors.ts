import GithubSlugger from "github-slugger";
import { descendants, type MarkupNode, textOf } from "./markup-tree.js";

/** TWiki cuts a heading's anchor short at this length. */
export const MAX_ANCHOR_LENGTH = 32;
/** Versions of TWiki count underscores differently, so two cuts of one anchor agree only in about this many letters. */
const MIN_LETTERS_OF_CUT = 18;

/** Finds the new anchor that an old link's fragment means. Engines and their versions differ mostly in punctuation. */
export class PageAnchors {
  readonly #named = new Set<string>();
  readonly #byLetters = new Map<string, string>();

  /** `spellingsOf` gives the engine's anchors for a heading, where they differ from its text in more than punctuation. */
  constructor(page: readonly MarkupNode[], spellingsOf: (heading: string) => readonly string[]) {
    const slugger = new GithubSlugger();
    const repeats = new Map<string, number>();
    for (const { tag, attributes, children } of descendants(page)) {
      const name = tag === "a" ? (attributes.id ?? attributes.name) : undefined;
      if (name) this.#named.add(name);
      if (!/^h[1-6]$/.test(tag)) continue;
      const text = textOf(children).replace(/\s+/g, " ").trim();
      const [id, repeat] = [slugger.slug(text), repeats.get(text) ?? 0];
      repeats.set(text, repeat + 1);
      // MoinMoin numbers a repeat as `-1`, and TWiki as `_AN1`.
      const endings = repeat === 0 ? [""] : [`-${repeat}`, `_AN${repeat}`];
      for (const spelling of [text, ...spellingsOf(text)])
        for (const ending of endings) this.#add(spelling + ending, id);
    }
    for (const name of this.#named) for (const spelling of [name, ...spellingsOf(name)]) this.#add(spelling, name);
  }

  find(typed: string): string | undefined {
    if (this.#named.has(typed)) return typed;
    const letters = lettersOf(typed);
    return this.#byLetters.get(letters) ?? (typed.length >= MAX_ANCHOR_LENGTH - 1 ? this.#cutLike(letters) : undefined);
  }

  /** Only among named anchors. A heading's own would tell the rest of its text to those who may not read it. */
  #cutLike(letters: string): string | undefined {
    return [...this.#named].find((name) => {
      const own = lettersOf(name);
      return (
        Math.min(own.length, letters.length) >= MIN_LETTERS_OF_CUT &&
        (own.startsWith(letters) || letters.startsWith(own))
      );
    });
  }

  #add(spelling: string, id: string): void {
    const letters = lettersOf(spelling);
    if (letters !== "" && !this.#byLetters.has(letters)) this.#byLetters.set(letters, id);
  }
}

function lettersOf(text: string): string {
  return text
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

import type { Guard } from "../acl/guard.js";
import { baseName } from "../acl/names.js";
import { defaultTitle } from "../markdown/url.js";
import { wordsOf } from "../markdown/words.js";
import { type Analysed, analyse } from "../search/analyse.js";
import { encodePassages, type PassageRow } from "../search/passages.js";
import { writeIndex } from "../search/write-index.js";
import { tagsOf, textsUnder } from "../wiki/properties.js";
import type { LinkedPage } from "./link-wiki.js";
import { allParts } from "./parts.js";

export type Words = { readonly readers: Guard; readonly text: string };

/** What a search can find on a page. What it includes is found on the page that it comes from. */
export type Searchable = {
  readonly readers: Guard;
  readonly names: readonly string[];
  /** The page's own first, then each section's. */
  readonly passages: readonly Words[];
};

export function searchableOf({ page, part, propertyWords }: LinkedPage): Searchable {
  const aliases = textsUnder(page, "aliases", "alias").map(({ text }) => text);
  const fileName = defaultTitle(baseName(page.name), "github");
  const around = [propertyWords, ...tagsOf(page).map((tag) => `#${tag}`)];
  return {
    readers: part.readers,
    names: [...new Set([page.title, fileName, ...aliases])],
    passages: allParts(part).map((each) => ({
      readers: each.readers,
      text: [wordsOf(each.rendered.pieces), ...(each === part ? around : [])].filter(Boolean).join(" "),
    })),
  };
}

export type SearchIndex = { readonly passages: Uint8Array; readonly shards: readonly Uint8Array[] };

export function buildSearchIndex(pages: readonly Searchable[], numberOf: (guard: Guard) => number): SearchIndex {
  const rows: PassageRow[] = [];
  const analysed: Analysed[] = [];
  pages.forEach(({ readers, names, passages }, page) => {
    const add = (words: Words, isName: boolean): void => {
      const terms = analyse(words.text);
      analysed.push(terms);
      rows.push({ page, guard: numberOf(words.readers), length: terms.length, isName });
    };
    for (const text of names) add({ readers, text }, true);
    for (const words of passages) add(words, false);
  });
  return { passages: encodePassages(rows), shards: writeIndex(analysed) };
}

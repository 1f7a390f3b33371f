import { entryOf } from "../../src/base/collections.js";
import { foldName } from "../../src/base/names.js";
import { perSite } from "../auth/per-site.js";
import type { Site } from "../site.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import { listedPages } from "./node.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";

/** By page number: the page's title and name, folded. */
const foldedNames = perSite((site) => {
  const { index } = site[UNFILTERED];
  return index.manifest.pages.map((_, number) => {
    const { title, name } = index.pageAt(number);
    return `${fold(title)}\n${fold(name)}`;
  });
});

/** Makes the tables that the first suggestion would, which at 5,000 pages takes all of a request's CPU time. */
export function warmUpPagesCalled(site: Site): void {
  foldedNames(site);
  const { tree } = site[UNFILTERED];
  tree.withBaseName(tree.root.key);
}

/** Without case or accents, and with a space before each word. */
function fold(text: string): string {
  const plain = /^[ -~]*$/.test(text) ? text : text.normalize("NFD").replace(/[\u0300-\u036f]/g, "");
  return ` ${foldName(plain).replace(/[\s/_-]+/g, " ")}`;
}

/**
 * The listed pages whose title or name holds each word of `query`. Those whose title starts with it come first, then
 * those in which a word does.
 */
export function pagesCalled(scope: Scope, query: string, limit: number): VisiblePage[] {
  const names = foldedNames(scope.site);
  const phrase = fold(query.trim());
  const words = phrase.split(" ").filter(Boolean);
  const [whole, starting, atWord, inside]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (const number of listedPages(scope)) {
    const name = entryOf(names, number);
    if (name.startsWith(phrase)) (name[phrase.length] === "\n" ? whole : starting).push(number);
    else if (name.includes(phrase)) atWord.push(number);
    else if (words.every((word) => name.includes(word))) inside.push(number);
  }
  return whole
    .concat(starting, atWord, inside)
    .slice(0, limit)
    .map((number) => VisiblePage.at(scope, number));
}

import { foldName } from "../../src/base/names.js";
import { listedPages } from "./node.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";

/** For each build, by page number: the page's title and name, folded. Each is made when it is first needed. */
const foldedNames = new WeakMap<Scope["index"], string[]>();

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
  const { index } = scope;
  const names = foldedNames.get(index) ?? new Array<string>(index.manifest.pages.length);
  foldedNames.set(index, names);
  const foldedName = (number: number): string => {
    const { title, name } = index.pageAt(number);
    return `${fold(title)}\n${fold(name)}`;
  };
  const phrase = fold(query.trim());
  const words = phrase.split(" ").filter(Boolean);
  const [whole, starting, atWord, inside]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (const number of listedPages(scope)) {
    names[number] ??= foldedName(number);
    const name = names[number];
    if (name.startsWith(phrase)) (name[phrase.length] === "\n" ? whole : starting).push(number);
    else if (name.includes(phrase)) atWord.push(number);
    else if (words.every((word) => name.includes(word))) inside.push(number);
  }
  return whole
    .concat(starting, atWord, inside)
    .slice(0, limit)
    .map((number) => VisiblePage.at(scope, number));
}

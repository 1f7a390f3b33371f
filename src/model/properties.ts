import { baseName } from "../base/paths.js";
import type { Word } from "./fields.js";
import type { Page } from "./page.js";
import { foldKey, type Value } from "./yaml.js";

// Front matter such as `aliases` and `tags`. It sets no rules, so a value of the wrong shape is just skipped.

/** The texts under any of these keys, whether written alone or as a list. */
export function textsUnder(page: Pick<Page, "own">, ...keys: string[]): Word[] {
  return page.own.filter(({ key }) => keys.includes(foldKey(key))).flatMap(({ value }) => textsIn(value));
}

export function textsIn(value: Value): Word[] {
  if (value.kind === "list") return value.items.flatMap(textsIn);
  return value.kind === "text" && value.text.trim() !== "" ? [{ text: value.text.trim(), at: value.at }] : [];
}

/** Other names and old URLs of a page. Links try them last, and each redirects to it. */
export function aliasesOf(page: Page): string[] {
  return textsUnder(page, "aliases", "alias", "permalink", "redirect_from")
    .map(({ text }) => text.replace(/^\/+|(\/|\.html?)$/g, "").normalize("NFC"))
    .filter(Boolean);
}

export function tagsOf(page: Page): string[] {
  return textsUnder(page, "tags", "tag")
    .flatMap(({ text }) => text.split(/,|\s(?=#)/))
    .map((tag) => tag.trim().replace(/^#/, ""))
    .filter(Boolean);
}

/** The target and the text of a value that is one `[[link]]`. */
export function wikiLinkIn(text: string): { target: string; label: string } | null {
  const [, target, label] = /^!?\[\[([^|\]]+)(?:\|([^\]]*))?\]\]$/.exec(text) ?? [];
  return target === undefined ? null : { target, label: label ?? target };
}

/** What a search takes for a page's name: its title, its file's name and its aliases. */
export function titlesOf(page: Page): string[] {
  const aliases = textsUnder(page, "aliases", "alias").map(({ text }) => text);
  return [...new Set([page.title, baseName(page.name).replaceAll("-", " "), ...aliases])];
}

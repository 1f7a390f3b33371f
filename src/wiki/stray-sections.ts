import type { Comment } from "../markdown/comments.js";
import { linesOf, numberAt } from "../markdown/lines.js";
import { type Passage, splitSections } from "../markdown/passages.js";
import { proseLines } from "../markdown/prose.js";
import { quote } from "./diagnostic.js";
import { withinEdits } from "./suggest.js";
import { foldKey } from "./yaml.js";

export type Stray = { readonly line: number; readonly cause: string; readonly fix: string };

const SECRET_WORDS = ["secret", "secrets", "private", "gm", "restricted", "confidential", "hidden", "acl"];
const CONTAINER = /(?:^[\s>*+\-\d.]*(?::{2,}|[;：]{3,})|(?<!:):{3,})[\s{.]*([\p{L}\d_-]+)/u;
const CALLOUT =
  /(?:^[\s>*+\-\d.]*\[\s*!|\[!(?=only\b)|^[\s>]*>\s*!?\[(?=only\s))\s*([\p{L}\d_-]+)[^\]]*(?:\](?![([])|$)/iu;

/** Finds what looks like the start of a section and was not read as one, so that its text would be published. */
export function findStraySections(
  passage: Passage,
  comments: readonly Comment[],
  isPrincipal: (word: string) => boolean,
): Stray[] {
  // A section that is commented out whole is gone. One whose marks alone are in comments is not.
  const commented = comments
    .filter(({ text }) => text.includes("::"))
    .map(({ text, line }) => splitSections(linesOf(text.replace(/^(<!--|%%)|(-->|%%)$/g, ""), line), []));
  return [passage, ...commented].flatMap((each) => straysIn(each, isPrincipal));
}

function straysIn({ lines, sections }: Passage, isPrincipal: (word: string) => boolean): Stray[] {
  let prose: string[] | undefined;
  const own = lines.text.flatMap((whole, index): Stray[] => {
    if (!/::|;;;|：|\[\s*!|\[only/i.test(whole) || !openerIn(whole, isPrincipal)) return [];
    // Finding the code takes a parse, which most pages never need.
    prose ??= proseLines(lines.text.join("\n"));
    const word = openerIn(prose[index] ?? "", isPrincipal);
    if (word === null) return [];
    const fix =
      word === "only"
        ? "put `::: only hr` on a line of its own, or `> [!only hr]` first in its quote; leave a blank line after raw " +
          "HTML, and close any code fence or comment above it"
        : "did you mean `::: only hr` or `> [!only hr]`, with the readers' names? If it is an example, put it in code";
    const cause = `${quote(whole.trim())} looks like a restricted section, but is not read as one`;
    return [{ line: numberAt(lines, index), cause, fix }];
  });
  return [...own, ...sections.flatMap((section) => straysIn(section, isPrincipal))];
}

function openerIn(whole: string, isPrincipal: (word: string) => boolean): string | null {
  const line = whole.slice(0, 2000);
  const word = foldKey((CONTAINER.exec(line) ?? CALLOUT.exec(line))?.[1] ?? "");
  if (word === "") return null;
  const isOnly = withinEdits(word, "only", 1) || word.startsWith("only") || isPrincipal(word);
  return isOnly || SECRET_WORDS.some((secret) => withinEdits(word, secret, secret.length > 5 ? 1 : 0)) ? word : null;
}

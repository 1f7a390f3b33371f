import { lazy } from "../../base/collections.js";
import { quote } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { withinEdits } from "../../base/suggest.js";
import type { Comment } from "../../markdown/comments.js";
import { linesOf, numberAt, searchLines } from "../../markdown/lines.js";
import { type Passage, splitSections } from "../../markdown/passages.js";
import { proseLines } from "../../markdown/prose.js";
import { foldKey } from "../../model/yaml.js";

type StraySection = { readonly line: number; readonly cause: string; readonly fix: string };

type IsPrincipal = (word: string) => boolean;

const SECRET_WORDS = ["secret", "secrets", "private", "gm", "restricted", "confidential", "hidden", "acl"];
/** Callouts of other tools, whose title may happen to be someone's name. */
const CALLOUTS = ["note", "tip", "info", "warning", "danger", "caution", "important", "details", "quote"];

/** A quick first test: every line that the patterns below match passes it, and few others do. */
const ANY_MARK = /[:;：；]\s?[:;：；]|[!！]|\[$|^[\s>*+\-\d.]*\S{0,3}\s?only/i;
const LINE_START = String.raw`^[\s>*+\-\d.]*`;
const WORDS = String.raw`([\p{L}\d_-]{1,50})(?![\p{L}\d_-])([^\]]{0,200})`;
/** Each captures the first word after the mark, and what follows that. */
const OPENERS = [
  new RegExp(String.raw`(?:${LINE_START}(?:::|;;;)|(?<!:):::)[:;\s{.["'<(!*]{0,50}${WORDS}`, "gu"),
  new RegExp(String.raw`(?:${LINE_START}\[\s*!|\[!(?=only\b))\s*${WORDS}(?:\](?![([])|$)`, "giu"),
  new RegExp(String.raw`^[\s>]*>\s*!?\[(?=only\s)${WORDS}(?:\](?![([])|$)`, "giu"),
];
/** A few characters that may be a misspelt `::: only` or `[!only`, then the first of a list of names. */
const MARK_AND_NAME = new RegExp(
  String.raw`${LINE_START}([^\s>*+\-\d.].{3,12}?)[\s:|=]{1,9}([^\s,\]):|=]{1,100})\s{0,9}(?:,|[\])](?![([\]])|$)`,
  "u",
);
/** The start of an opener, whose rest may have slipped to the next line. */
const PARTIAL_OPENER = /^[\s>]*(?:::|:::\s?[a-z]{1,3}|\[!?[a-z]{0,3})$/i;

const MISPLACED_FIX =
  "put `::: only hr` on a line of its own, or `> [!only hr]` first in its quote, indented no further than the text " +
  "around it; leave a blank line after raw HTML, and close any code fence or comment above it";
const MISSPELT_FIX =
  "did you mean `::: only hr` or `> [!only hr]`, with the readers' names? If it is an example, put it in a code fence";

/** Finds what looks like the start of a section and was not read as one, so that its text would be published. */
export function findStraySections(
  passage: Passage,
  comments: readonly Comment[],
  isPrincipal: IsPrincipal,
): StraySection[] {
  return [passage, ...comments.flatMap(leftOpenBy)].flatMap((each) => straysIn(each, isPrincipal));
}

/** A comment that holds only a section's opener leaves its text public, so that opener is checked too. */
function leftOpenBy({ text, line, followedBy }: Comment): Passage[] {
  const inside = text.replace(/^(<!--|%%)|(-->|%%)$/g, "");
  const lines = linesOf(inside, line);
  const quoteGoesOn = /^[^\n]*\S|^[^\n]*\n\s*>/.test(followedBy.slice(0, 200));
  const lastParagraph = required(inside.split(/\n[ \t]*\n/).at(-1), "a comment's text");
  if (quoteGoesOn && /\[!only/i.test(lastParagraph)) return [{ lines, sections: [] }];
  return inside.includes("::") ? [splitSections(lines, [])] : [];
}

function straysIn({ lines, sections }: Passage, isPrincipal: IsPrincipal): StraySection[] {
  // Finding the code takes a parse, which most pages never need.
  const prose = lazy(() => proseLines(lines.text.join("\n")));
  const own = searchLines(lines.text, ANY_MARK, (whole, index): StraySection[] => {
    if (openerAt(lines.text, index, isPrincipal) === undefined) return [];
    const word = openerAt(prose(), index, isPrincipal);
    if (word === undefined) return [];
    const cause = `${quote(whole.trim())} looks like a restricted section, but is not read as one`;
    return [{ line: numberAt(lines, index), cause, fix: word === "only" ? MISPLACED_FIX : MISSPELT_FIX }];
  });
  return [...own, ...sections.flatMap((section) => straysIn(section, isPrincipal))];
}

function openerAt(lines: readonly string[], index: number, isPrincipal: IsPrincipal): string | undefined {
  const line = required(lines[index], "a line of the passage");
  const word = openerIn(line, isPrincipal);
  if (word !== undefined || !PARTIAL_OPENER.test(line.slice(0, 200))) return word;
  const rejoined = line + (lines[index + 1] ?? "");
  return MARK_AND_NAME.test(rejoined) ? openerIn(rejoined, isPrincipal) : undefined;
}

/** The word that makes a line look like the start of a section. */
function openerIn(typed: string, isPrincipal: IsPrincipal): string | undefined {
  const line = typed.normalize("NFKC").replace(/\p{Cf}/gu, "");
  for (const [, word = "", rest = ""] of OPENERS.flatMap((pattern) => [...line.matchAll(pattern)])) {
    if (restricts(foldKey(word), rest, isPrincipal)) return foldKey(word);
  }
  const [, mark = "", name = ""] = MARK_AND_NAME.exec(line) ?? [];
  const squeezed = mark.toLowerCase().replace(/[\s>]/g, "");
  const isDamagedMark = withinEdits(squeezed, "[!only", 1) || withinEdits(squeezed, ":::only", 2);
  return isDamagedMark && /[:;[!]/.test(squeezed) && isPrincipal(name) ? squeezed : undefined;
}

function restricts(word: string, rest: string, isPrincipal: IsPrincipal): boolean {
  if (withinEdits(word, "only", 1) || word.startsWith("only") || isPrincipal(word)) return true;
  if (SECRET_WORDS.some((secret) => withinEdits(word, secret, secret.length > 5 ? 1 : 0))) return true;
  // `::: for hr`, `::: solo hr`, `[!note|only hr]`: whatever the word, readers follow it.
  const words = rest.split(/[\s,:|=]+/).filter(Boolean);
  const last = words.at(-1);
  if (last === undefined || !isPrincipal(last)) return false;
  return !CALLOUTS.includes(word) || words[0]?.toLowerCase() === "only";
}

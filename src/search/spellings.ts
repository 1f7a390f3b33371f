// Other ways to write a code, a version or a number. No correction reaches these, since they hold digits.
import type { Language } from "./language.js";
import { type Clause, clauseOf } from "./query.js";

/** Over a clause's terms, with a space between each two. */
const RULES: readonly (readonly [pattern: RegExp, respell: (terms: string) => string])[] = [
  // `v20.19` and `20.19`
  [/^v\d+( \d+)+$/, (terms) => terms.slice(1)],
  [/^\d+( \d+)+$/, (terms) => `v${terms}`],
  // `ops1234` and `OPS-1234`, `401k` and `401(k)`
  [/^([a-z]+\d+|\d+[a-z]+)$/, (terms) => terms.replace(/^([a-z]+|\d+)/, "$1 ")],
  [/^([a-z]+ \d+|\d+ [a-z]+)$/, (terms) => terms.replace(" ", "")],
  // `1500` and `1,500`
  [/^[1-9]\d{3,11}$/, (terms) => terms.replace(/\B(?=(\d{3})+$)/g, " ")],
  [/^[1-9]\d{0,2}( \d{3})+$/, (terms) => terms.replaceAll(" ", "")],
];

/** What counts as the clause itself. A quoted one has no other spelling. */
export function spellingsOf({ role, terms }: Clause, language: Language): Clause[] {
  if (role !== "word") return [];
  const spaced = terms.map(({ text }) => text).join(" ");
  return RULES.filter(([pattern]) => pattern.test(spaced)).flatMap(
    ([, respell]) => clauseOf(respell(spaced), "word", false, language) ?? [],
  );
}

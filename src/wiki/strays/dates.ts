// Other tools' keys for when a page appears and goes. Gatefold's own are `publish_at` and `unpublish_at`.

import { withinEdits } from "../../base/suggest.js";
import { FIRST_YEAR_OF_EXPIRY } from "../../model/schedule.js";
import type { Meaning } from "./stray.js";

const WHEN = "(date|time|datetime|at|on|from|after|until|till|to|for)*";
const STARTS = new RegExp(
  `^(date)?(publish|published|publishing|publication|pub|embargo|embargoed|golive|notbefore|scheduled|(hide|hidden|private|draft)(until|till|before)|(visible|show|public|live)(from|after|on|at))${WHEN}$`,
);
const ENDS = new RegExp(
  `^((unpublish|depublish|takedown)${WHEN}|expirydate|(publish|published|visible|show|public|live)(until|till|to|end|down)|(hide|hidden)(after|from|on|at))$`,
);
/** These may as well be the dates of what the page is about: a meeting, a release, a contract. */
const MAY_START = /^(date|(release|available|valid)(date|from|on|at))$/;
const MAY_END = new RegExp(`^(expires?|expiry|expiration|notafter)${WHEN}$|^(valid|available)(until|till|to)$|^until$`);

/** Undefined if the key is not one of a date, and null if its date hides nothing. */
export function meaningOfDate(words: readonly string[], text: string): Meaning | null | undefined {
  const key = words.join("");
  const isEmbargo = key.startsWith("embargo");
  // The day may be spelt in any way, since it only decides whether to stop the build.
  const year = /\b(19|2\d)\d\d\b/.exec(text)?.[0];
  if (year === undefined) return isEmbargo && text !== "" ? { kind: "doubt", wish: "publish_at" } : undefined;
  const [earliest, latest] =
    /^\d{4}-\d\d-\d\d|\p{L}{3}/u.test(text) && Date.parse(text) ? [text, text] : [year, `${year}-12-31`];
  const [mayBePast, mayBeFuture] = [Date.parse(earliest) <= Date.now(), Date.parse(latest) > Date.now()];

  if (ENDS.test(key) || withinEdits(key, "unpublishat", 1)) return { kind: "restriction", wish: "unpublish_at" };
  if (STARTS.test(key) || withinEdits(key, "publishat", 2)) {
    return mayBeFuture ? { kind: mayBePast ? "doubt" : "restriction", wish: "publish_at" } : null;
  }
  const hasExpired = key.startsWith("expir") && Number(year) < FIRST_YEAR_OF_EXPIRY;
  if (MAY_END.test(key)) return { kind: hasExpired ? "label" : "hint", wish: "unpublish_at" };
  if (MAY_START.test(key)) return mayBePast ? null : { kind: "hint", wish: "publish_at" };
  return withinEdits(key, "expirydate", 1) ? { kind: "restriction", wish: "unpublish_at" } : undefined;
}

import { effectiveGuard, type Guards } from "../acl/can.js";
import { decidingClaims } from "../acl/claim-caveat.js";
import { Explainer } from "../acl/explain.js";
import { NO_ONE } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import { Timeline } from "../acl/timeline.js";
import { partsOf, withFacts } from "../acl/user-directory.js";
import { type SectionRules, type Verdict, verdictOf } from "../acl/verdict.js";
import { normalisePath, pageNameOf } from "../base/paths.js";
import { fromNowOn } from "../base/time-window.js";
import { describeWindow } from "../base/when.js";
import { guardsOfPage } from "../model/rules.js";
import { findFile, findPage, noMatchError } from "../wiki/select.js";
import type { WikiModel } from "../wiki/wiki.js";
import { attachmentsOf } from "./targets.js";
import { type VisitorFlags, visitorOf } from "./visitor-flags.js";

export type Explained = Verdict & {
  readonly kind: "page" | "new page" | "attachment" | "unpublished file" | "place of a file";
  readonly name: string;
  readonly visitor: string;
  readonly right: Right;
  /** The providers' claims, any one of which would turn the answer round. */
  readonly unlessClaims: readonly string[];
  /** When they hold the right from then on, like "until 2027-01-31". Absent if the answer never changes. */
  readonly allowedWhen?: readonly string[];
};

/** Why a visitor holds a right on a page or an attachment, or does not. */
export async function explain(
  wiki: WikiModel,
  typed: string,
  right: Right,
  flags: VisitorFlags,
  time = Date.now(),
): Promise<Explained> {
  const { rules, passages } = wiki;
  const { directory } = rules;
  const { description: visitor, person, facts } = visitorOf(wiki, flags, time);
  const explainer = new Explainer(directory.graph, withFacts(directory.ownPrincipals(person, time), facts), time);
  const answer = (guards: Guards, sections: readonly SectionRules[] = []): Omit<Explained, "kind" | "name"> => {
    const guard = effectiveGuard(right, (each) => guards[each] ?? NO_ONE);
    const windows = new Timeline(directory, person, facts).whenAdmitted(guard, fromNowOn(time));
    const allowedWhen = windows.map((window) => describeWindow(window, wiki.settings.timezone, time)).filter(Boolean);
    return {
      visitor,
      right,
      ...verdictOf(explainer, guards, right, sections),
      unlessClaims: decidingClaims(directory, { person, facts }, guards, right, time).map(
        (claim) => partsOf(claim).name,
      ),
      ...(allowedWhen.length > 0 && { allowedWhen }),
    };
  };

  const page = findPage(wiki, typed);
  const file = page ? undefined : findFile(wiki, typed);
  if (file !== undefined) {
    if (right !== "read") {
      const guards = { [right]: rules.onFile(file, right), read: rules.filePlace(file) };
      return { kind: "place of a file", name: file, ...answer(guards) };
    }
    const guard = (await attachmentsOf(wiki)).get(file);
    return { kind: guard ? "attachment" : "unpublished file", name: file, ...answer({ read: guard ?? NO_ONE }) };
  }

  const name = page?.name ?? normalisePath(pageNameOf(typed));
  if (!name || (!page && right !== "create")) {
    throw noMatchError(wiki, typed, "ask about a page that does not exist yet with `--right create`");
  }
  const verdict = answer(guardsOfPage(wiki, name), page && passages.get(page)?.sections);
  return { kind: page ? "page" : "new page", name, ...verdict };
}

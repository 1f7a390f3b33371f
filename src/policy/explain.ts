import type { Guards } from "../acl/can.js";
import { decidingClaims } from "../acl/claim-caveat.js";
import { Explainer } from "../acl/explain.js";
import { NO_ONE } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import { partsOf } from "../acl/user-directory.js";
import { type SectionRules, type Verdict, verdictOf } from "../acl/verdict.js";
import { normalisePath, pageNameOf } from "../base/paths.js";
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
};

/** Why a visitor holds a right on a page or an attachment, or does not. */
export async function explain(wiki: WikiModel, typed: string, right: Right, flags: VisitorFlags): Promise<Explained> {
  const { rules, passages } = wiki;
  const { description: visitor, own, ...known } = visitorOf(wiki, flags);
  const time = Date.now();
  const explainer = new Explainer(rules.directory.graph, own, time);
  const answer = (guards: Guards, sections: readonly SectionRules[] = []) => ({
    ...verdictOf(explainer, guards, right, sections),
    unlessClaims: decidingClaims(rules.directory, known, guards, right, time).map((claim) => partsOf(claim).name),
  });

  const page = findPage(wiki, typed);
  const file = page ? undefined : findFile(wiki, typed);
  if (file !== undefined) {
    if (right !== "read") {
      const guards = { [right]: rules.onFile(file, right), read: rules.filePlace(file) };
      return { kind: "place of a file", name: file, visitor, right, ...answer(guards) };
    }
    const guard = (await attachmentsOf(wiki)).get(file);
    const verdict = answer({ read: guard ?? NO_ONE });
    return { kind: guard ? "attachment" : "unpublished file", name: file, visitor, right, ...verdict };
  }

  const name = page?.name ?? normalisePath(pageNameOf(typed));
  if (!name || (!page && right !== "create")) {
    throw noMatchError(wiki, typed, "ask about a page that does not exist yet with `--right create`");
  }
  const verdict = answer(guardsOfPage(wiki, name), page && passages.get(page)?.sections);
  return { kind: page ? "page" : "new page", name, visitor, right, ...verdict };
}

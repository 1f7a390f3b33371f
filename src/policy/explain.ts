import { Explainer } from "../acl/explain.js";
import { NO_ONE } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import { type Verdict, verdictOf } from "../acl/verdict.js";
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
};

/** Why a visitor holds a right on a page or an attachment, or does not. */
export async function explain(wiki: WikiModel, typed: string, right: Right, flags: VisitorFlags): Promise<Explained> {
  const { rules, passages } = wiki;
  const { description: visitor, own } = visitorOf(wiki, flags);
  const explainer = new Explainer(rules.directory.graph, own, Date.now());

  const page = findPage(wiki, typed);
  const file = page ? undefined : findFile(wiki, typed);
  if (file !== undefined) {
    if (right !== "read") {
      const guards = { [right]: rules.onFile(file, right), read: rules.filePlace(file) };
      return { kind: "place of a file", name: file, visitor, right, ...verdictOf(explainer, guards, right, []) };
    }
    const guard = (await attachmentsOf(wiki)).get(file);
    const verdict = verdictOf(explainer, { read: guard ?? NO_ONE }, right, []);
    return { kind: guard ? "attachment" : "unpublished file", name: file, visitor, right, ...verdict };
  }

  const name = page?.name ?? normalisePath(pageNameOf(typed));
  if (!name || (!page && right !== "create")) {
    throw noMatchError(wiki, typed, "ask about a page that does not exist yet with `--right create`");
  }
  const verdict = verdictOf(explainer, guardsOfPage(wiki, name), right, (page && passages.get(page)?.sections) || []);
  return { kind: page ? "page" : "new page", name, visitor, right, ...verdict };
}

// What a page that is made in the browser stores, besides what was typed.

import { Report } from "../base/diagnostic.js";
import { foldersAbove } from "../base/paths.js";
import { WACKO_RIGHTS, type WackoRight } from "../dialects/wacko/compile.js";
import { SHIPPED_LISTS } from "../dialects/wacko/rules.js";
import { fieldIn, listOf, mapOf } from "../model/fields.js";
import type { Page } from "../model/page.js";
import { scalar } from "../model/yaml-splice.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import { fenced, unfenced } from "./redaction/front-matter.js";
import type { Restored } from "./redaction/redacted-page.js";
import { joinLines, splitLines } from "./redaction/visibility.js";

/** The ACLs that the settings define. */
export function namedAcls({ wiki: { settings } }: EditContext): string[] {
  const defined = settings.dialect === "yakibiki" ? fieldIn(settings.fields.yakibiki, "acls") : settings.fields.acls;
  return mapOf(defined, new Report()).map(({ key }) => key);
}

/** MoinMoin and TWiki have no owners, and only a listed user can be one. */
export function wouldOwn({ wiki, actor }: EditContext): boolean {
  return actor.user !== null && !["moin", "twiki"].includes(wiki.settings.dialect);
}

export function withFirstRules(context: EditContext, page: Page, text: string): Restored {
  const added = wouldOwn(context) ? firstRules(context, page) : [];
  const lines = splitLines(text);
  const typedFront = lines.slice(0, page.bodyLine - 1);
  const front = added.length > 0 ? fenced([...unfenced(typedFront), ...added]) : typedFront;
  return {
    text: joinLines([...front, ...lines.slice(typedFront.length)]),
    typedLine: (line) =>
      line > front.length ? line - front.length + typedFront.length : Math.min(line, page.bodyLine),
  };
}

function firstRules(context: EditContext, page: Page): string[] {
  const { wiki, snapshot, actor, form } = context;
  const { dialect } = wiki.settings;
  const ancestors = foldersAbove(page.name).flatMap((name) => snapshot.pageNamed(name) ?? []);
  // Lists of its own would take it out from under the draft that it is made in.
  const isDraft = form.has("draft") || (dialect === "wacko" && ancestors.some(({ draft }) => draft));
  const lines = [
    ...(page.owner ? [] : [`owner: ${scalar(actor.user ?? "")}`]),
    ...(isDraft && !page.draft ? ["draft: true"] : []),
  ];
  if (page.acl || dialect === "native") return lines;
  if (dialect === "wacko") {
    const listFor = (right: WackoRight): string =>
      wackoList(context, ancestors, right === "write" && ancestors.length > 0 ? "create" : right);
    return [...lines, "acl:", ...WACKO_RIGHTS.map((right) => `  ${right}: ${scalar(listFor(right))}`)];
  }
  if (!namedAcls(context).includes(form.get("acl"))) throw new HttpError(422, context.say("choose_acl"));
  return [...lines, `acl: ${scalar(form.get("acl"))}`];
}

function wackoList({ wiki }: EditContext, ancestors: readonly Page[], right: WackoRight): string {
  const written = [
    ...ancestors.map(({ acl }) => fieldIn(acl, right)),
    fieldIn(wiki.settings.fields.wacko, `default_${right}_acl`),
  ].find(Boolean);
  if (!written) return SHIPPED_LISTS[right];
  return listOf(written, new Report())
    .map(({ text }) => text.trim())
    .join("\n");
}

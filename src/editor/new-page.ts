// What the editor adds to a new page's front matter: its title, owner, draft flag and ACL.

import { foldersAbove } from "../base/paths.js";
import { fenced, unfenced } from "../model/front-matter.js";
import type { Page } from "../model/page.js";
import { foldKey } from "../model/yaml.js";
import { scalar } from "../model/yaml-splice.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import { asTyped, type RestoredFile } from "./redaction/redacted-page.js";
import { joinLines, splitLines } from "./text-lines.js";

/** The ACLs that the settings define. */
export function namedAcls({ wiki: { settings } }: EditContext): string[] {
  return settings.dialect.form.namedAcls?.definedIn(settings) ?? [];
}

/** Whether the person will own a page that they create. Some dialects have no owners, and only a listed user can be one. */
export function becomesOwner({ wiki, actor }: EditContext): boolean {
  return actor.user !== null && wiki.settings.dialect.form.newPage !== null;
}

/** `page` is `text` as it was typed. `title` is one that the page's name does not say. */
export function newPageText(context: EditContext, page: Page, text: string, title: string | undefined): RestoredFile {
  const hasTitle = page.own.some(({ key }) => foldKey(key) === "title") || page.title === title;
  const added = [
    ...(title === undefined || hasTitle ? [] : [`title: ${scalar(title)}`]),
    ...initialRules(context, page),
  ];
  if (added.length === 0) return asTyped(text);
  const lines = splitLines(text);
  const typedFront = lines.slice(0, page.bodyLine - 1);
  const front = fenced([...unfenced(typedFront), ...added]);
  return {
    text: joinLines([...front, ...lines.slice(typedFront.length)]),
    typedLine: (line) =>
      line > front.length ? line - front.length + typedFront.length : Math.min(line, page.bodyLine),
  };
}

/** As lines of YAML. A key that the person typed is not added again. */
function initialRules(context: EditContext, page: Page): string[] {
  const { wiki, snapshot, actor, form } = context;
  const { newPage, namedAcls: named } = wiki.settings.dialect.form;
  if (!newPage || actor.user === null) return [];
  const ancestors = foldersAbove(page.name).flatMap((name) => snapshot.pageNamed(name) ?? []);
  const isDraft = form.has("draft") || (newPage.repeatsDraftFlag && ancestors.some(({ draft }) => draft));
  const lines = [
    ...(page.owner ? [] : [`owner: ${scalar(actor.user)}`]),
    ...(isDraft && !page.draft ? ["draft: true"] : []),
  ];
  if (page.acl) return lines;
  if (!named?.isRequired) return [...lines, ...newPage.aclYaml(ancestors, wiki.settings)];
  if (!namedAcls(context).includes(form.get("acl"))) throw new HttpError(422, context.say("choose_acl"));
  return [...lines, `acl: ${scalar(form.get("acl"))}`];
}

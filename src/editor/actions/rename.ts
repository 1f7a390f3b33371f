import { flag, html } from "../../base/html.js";
import { baseName, foldPath, pageExtensionOf } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { commentedPage, commentPath } from "../../wiki/comments.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { buttons, checkbox, refusalHtml, summaryField, tabsHtml, textField } from "../html/parts.js";
import { pageNameFrom } from "../names.js";
import { PendingCommit } from "../pending-commit.js";
import { openRules } from "../rule-fields.js";
import { save } from "../save.js";
import { addressOf } from "../uploads.js";
import type { Action } from "./action.js";
import { restore } from "./edit.js";

/** Moves a page with its folder and all their comments, since what is left behind would lose its rules. */
export const rename: Action = {
  async show(context, refused) {
    const { say, form } = context;
    const page = context.requirePage("rename");
    const name = form.has("name") ? form.get("name") : page.name;
    const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
      ${textField("name", say("new_name"), name, say("rename_hint"), flag("required", true))}
      ${context.can(page.name, "write") && checkbox("alias", say("keep_old_name"), !refused || form.has("alias"))}
      ${summaryField(context)}${buttons(context, html`<button class="button primary">${say("rename")}</button>`, context.viewUrl(page))}</form>`;
    return context.page(say("rename_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const { say, form, snapshot } = context;
    const page = context.requirePage("rename");
    const name = pageNameFrom(context, form.line("name"));
    if (name === page.name) return { kind: "moved", to: context.viewUrl(page) };
    if (foldPath(name).startsWith(`${foldPath(page.name)}/`)) throw new HttpError(422, say("into_itself"));
    const rival = snapshot.pageNamed(name);
    if (rival && rival !== page && context.readable(name)) throw new HttpError(409, say("name_taken"));
    if (rival !== page && (rival || !context.passes(context.wiki.rules.guard(name, "create")))) {
      throw new HttpError(403, say("name_unavailable"));
    }

    const draft = new PendingCommit(context);
    const file = name + pageExtensionOf(page.file);
    const moves = movesBelow(context, page, name);
    for (const [from, to] of moves) draft.move(from, to);
    const text = context.can(page.name, "write") ? textAtNewName(context, page, name, moves) : context.textOf(page);
    if (text === context.textOf(page)) draft.move(page.file, file);
    else draft.remove(page.file).putText(file, text, page.file);
    const to = context.viewUrl({ name, role: page.role });
    return save(context, {
      draft,
      verb: "Rename",
      message: `Rename ${page.name} to ${name}`,
      page: name,
      to,
      mayOpen: true,
    });
  },
};

function movesBelow({ snapshot, wiki }: EditContext, page: Page, name: string): [from: string, to: string][] {
  const [old, depth] = [`${foldPath(page.name)}/`, page.name.split("/").length];
  const moved = (path: string): string => [name, ...path.split("/").slice(depth)].join("/");
  const files = [...snapshot.tree.keys()].filter((path) => foldPath(path).startsWith(old));
  const comments = wiki.listing.comment.filter((path) => `${foldPath(commentedPage(path))}/`.startsWith(old));
  return [
    ...files.map((path): [string, string] => [path, moved(path)]),
    ...comments.map((path): [string, string] => [
      path,
      commentPath(moved(commentedPage(path)), baseName(path).slice(0, -".md".length)),
    ]),
  ].filter(([from, to]) => from !== to);
}

/** The page's links to its own files follow them, and its old name becomes an alias. */
function textAtNewName(context: EditContext, page: Page, name: string, moves: readonly [string, string][]): string {
  const redacted = context.redact(page);
  const relinked = moves.reduce(
    (text, [from, to]) => text.replaceAll(`(${addressOf(from)})`, () => `(${addressOf(to)})`),
    redacted.shown,
  );
  const { text } = restore(context, page, relinked, redacted);
  if (!context.form.has("alias") || foldPath(name) === foldPath(page.name)) return text;
  try {
    const file = openRules(page, text);
    const present = [file.get(["aliases"]) ?? []].flat().map(String);
    const isStillFound = (alias: string): boolean => [name, baseName(name)].map(foldPath).includes(foldPath(alias));
    const aliases = [...new Set([...present, page.name, baseName(page.name)])].filter(
      (alias) => alias !== "" && !isStillFound(alias),
    );
    if (aliases.length > 0) file.set(["aliases"], aliases);
    return file.text;
  } catch (error) {
    if (error instanceof CannotEdit) throw new HttpError(422, context.say("front_matter_by_hand"));
    throw error;
  }
}

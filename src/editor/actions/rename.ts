import { flag, html } from "../../base/html.js";
import { baseName, foldPath, PAGE_EXTENSION } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { commentedPage, commentPath } from "../../wiki/comments.js";
import type { Sitting } from "../edit-context.js";
import { Refused } from "../errors.js";
import { buttons, checkbox, refusalHtml, summaryField, tabsHtml, textField } from "../html/parts.js";
import { pageNameFrom } from "../names.js";
import { Draft } from "../pending-commit.js";
import { openRules } from "../rule-fields.js";
import { save } from "../save.js";
import { addressOf } from "../uploads.js";
import type { Action } from "./action.js";
import { restore } from "./edit.js";

/** Moves a page with its folder and all their comments, since what is left behind would lose its rules. */
export const rename: Action = {
  async show(sitting, refused) {
    const { say, form } = sitting;
    const page = sitting.requirePage("rename");
    const name = form.has("name") ? form.get("name") : page.name;
    const content = html`${tabsHtml(sitting, page)}<form class="editor brief" method="post">${refusalHtml(sitting, refused)}
      ${textField("name", say("new_name"), name, say("rename_hint"), flag("required", true))}
      ${sitting.holds(page.name, "write") && checkbox("alias", say("keep_old_name"), !refused || form.has("alias"))}
      ${summaryField(sitting)}${buttons(sitting, html`<button class="button primary">${say("rename")}</button>`, sitting.viewUrl(page))}</form>`;
    return sitting.page(say("rename_title", { name: page.title }), content, refused?.status);
  },

  async submit(sitting) {
    const { say, form, snapshot } = sitting;
    const page = sitting.requirePage("rename");
    const name = pageNameFrom(sitting, form.line("name"));
    if (name === page.name) return { kind: "moved", to: sitting.viewUrl(page) };
    if (foldPath(name).startsWith(`${foldPath(page.name)}/`)) throw new Refused(422, say("into_itself"));
    const rival = snapshot.pageNamed(name);
    if (rival && rival !== page && sitting.readable(name)) throw new Refused(409, say("name_taken"));
    if (rival !== page && (rival || !sitting.passes(sitting.wiki.rules.guard(name, "create")))) {
      throw new Refused(403, say("name_unavailable"));
    }

    const draft = new Draft(sitting);
    const file = name + (PAGE_EXTENSION.exec(page.file)?.[0] ?? "");
    const moves = movesBelow(sitting, page, name);
    for (const [from, to] of moves) draft.move(from, to);
    const text = sitting.holds(page.name, "write") ? textAtNewName(sitting, page, name, moves) : sitting.textOf(page);
    if (text === sitting.textOf(page)) draft.move(page.file, file);
    else draft.remove(page.file).putText(file, text, page.file);
    const to = sitting.viewUrl({ name, role: page.role });
    return save(sitting, {
      draft,
      verb: "Rename",
      message: `Rename ${page.name} to ${name}`,
      page: name,
      to,
      mayOpen: true,
    });
  },
};

function movesBelow({ snapshot, wiki }: Sitting, page: Page, name: string): [from: string, to: string][] {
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
function textAtNewName(sitting: Sitting, page: Page, name: string, moves: readonly [string, string][]): string {
  const veil = sitting.veilOf(page);
  const relinked = moves.reduce(
    (text, [from, to]) => text.replaceAll(`(${addressOf(from)})`, () => `(${addressOf(to)})`),
    veil.shown,
  );
  const { text } = restore(sitting, page, relinked, veil);
  if (!sitting.form.has("alias") || foldPath(name) === foldPath(page.name)) return text;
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
    if (error instanceof CannotEdit) throw new Refused(422, sitting.say("front_matter_by_hand"));
    throw error;
  }
}

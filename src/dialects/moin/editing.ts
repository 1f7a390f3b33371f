import { CommandError, Report } from "../../base/diagnostic.js";
import { newFileFor, pageName } from "../../base/paths.js";
import { type AclEditing, editableText, type GroupEditing, type PagesAndSettings } from "../../model/acl-editing.js";
import { fieldIn, flagOf } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { PageIndex } from "../../model/page-index.js";
import { RuleFile } from "../../model/rule-file.js";
import type { RuleForm } from "../../model/rule-form.js";
import { decodeVerbatim } from "../../model/text.js";
import { refuseDates, requireRight, wholeAclOnly } from "../common/editing.js";
import { EMPTY_GROUP_PAGE } from "../common/group-editing.js";
import { MOIN_RIGHTS } from "./compile.js";
import { bulletIn, MEMBER_BULLET } from "./groups.js";
import { aclLines } from "./header.js";
import { type MoinToken, parseMoinAcl } from "./syntax.js";

export const editing: Omit<AclEditing, "removal"> = {
  itemKey: (item) => item.normalize("NFC"),
  startingList: () => undefined,
  inheritedLists: null,
  setsFolderRules: () => false,
  split: (value) => [value.trim()],
  check: wholeAclOnly("one string in MoinMoin"),
  valueAt(file) {
    const found = aclLines(file.lines.join("\n"));
    if (found.length === 0) return editableText(file, ["acl"]);
    const write = (text: string | null): void => {
      for (const [position, { index }] of found.entries()) file.replaceLine(index, position === 0 ? text : null);
    };
    return {
      items: [found.map(({ acl }) => acl.trim()).join(" ")],
      set: ([acl]) => write(`#acl ${acl}`),
      unset: () => write(null),
    };
  },
  grant(file, grant) {
    const { right, names, page, wiki } = grant;
    if (!page) throw new CommandError("MoinMoin has no folder rules", "name a page");
    requireRight({ right }, MOIN_RIGHTS);
    refuseDates(grant);
    return editAcl(file, page, wiki, (acl) => withEntry(acl, `+${spell(names)}:${right}`));
  },
};

const AUDIENCES: ReadonlyMap<string, string> = new Map([
  ["everyone", "All"],
  ["signed-in", "Known"],
]);

/** The names of an entry. */
export function spell(names: readonly string[]): string {
  return names.map((name) => AUDIENCES.get(name) ?? name).join();
}

/** Changes the ACL that is in force on a page. Returns true if the page now has a copy of another page's. */
export function editAcl(file: RuleFile, page: Page, wiki: PagesAndSettings, change: (acl: string) => string): boolean {
  const value = editing.valueAt(file, {});
  const inherited = value.items ? undefined : inheritedAcl(page, wiki);
  value.set([change(value.items?.[0] ?? inherited ?? "Default")]);
  return inherited !== undefined;
}

/** Under `acl_hierarchic`, the ACL of the nearest page above that has one. */
function inheritedAcl({ name }: Page, { pages, settings, source }: PagesAndSettings): string | undefined {
  if (!flagOf(fieldIn(settings.fields.moin, "acl_hierarchic"), new Report())) return undefined;
  const aclOf = ({ file, bodyLine }: Page): string | undefined =>
    editing.valueAt(new RuleFile(decodeVerbatim(source.read(file)), file, bodyLine), {}).items?.[0];
  return new PageIndex(pages).ancestors(name).map(aclOf).find(Boolean);
}

/** The first match decides, so the entry goes in front, but behind those that shut a user or a group out. */
export function withEntry(acl: string, entry: string): string {
  const tokens = parseMoinAcl(acl);
  const isForAll = (token: MoinToken): boolean =>
    token.kind !== "entry" || token.names.some((name) => /^(All|Known|Trusted)$/.test(name));
  const position = tokens.findLastIndex((token) => shutsOut(token) && !isForAll(token)) + 1;
  const offset = tokens.slice(0, position).reduce((from, { text }) => acl.indexOf(text, from) + text.length, 0);
  return position === 0 ? `${entry} ${acl}`.trim() : `${acl.slice(0, offset)} ${entry}${acl.slice(offset)}`;
}

export function shutsOut(token: MoinToken): boolean {
  return token.kind === "entry" && (token.modifier === "-" || token.rights.length === 0);
}

export const groups: GroupEditing = {
  fileFor: (name) => newFileFor(pageName(name)),
  emptyFile: EMPTY_GROUP_PAGE,
  memberLists(file) {
    const lines = file.lines.flatMap((line, index) => {
      const { bullet, text } = bulletIn(line);
      return bullet.startsWith(MEMBER_BULLET) && text !== "" ? { index, text } : [];
    });
    const items = lines.map(({ text }) => text);
    const set = (wanted: readonly string[]): void => {
      const [isWanted, isListed] = [new Set(wanted), new Set(items)];
      for (const { index, text } of lines) if (!isWanted.has(text)) file.replaceLine(index, null);
      const added = wanted.filter((item) => !isListed.has(item)).map((item) => MEMBER_BULLET + item);
      file.insertLines((lines.at(-1)?.index ?? file.lines.length - 1) + 1, added);
    };
    return [{ items, set, unset: () => set([]) }];
  },
};

export const form: RuleForm = {
  hint: "rules_hint_moin",
  lists: [{ name: "line", label: "rules_moin", address: {}, isRare: false }],
  sharing: { rights: ["read", "write", "admin"], hasDates: false, narrows: "audiences" },
  namedAcls: null,
  newPage: null,
};

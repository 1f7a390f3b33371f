import { randomBytes } from "node:crypto";
import { admits } from "../../acl/guard.js";
import { CommandError, quote, Report, WikiError } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { foldPath, withoutPageExtension } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import type { User } from "../../model/people.js";
import { tryGit } from "../../system/git/run.js";
import { ShareReach } from "../../wiki/share-reach.js";
import { readWiki, type WikiModel } from "../../wiki/wiki.js";
import { linkTo, newTicket } from "../ticket.js";
import type { Roster, YamlFile } from "../users/roster.js";
import { openShares } from "./share-file.js";

export type Terms = { readonly expires: number; readonly as?: string; readonly note?: string };

export type Made = {
  readonly id: string;
  /** The link or the token. It is kept nowhere. */
  readonly secret: string;
  readonly by: string | null;
};

export async function makeLink(
  roster: Roster,
  typed: string,
  subtree: boolean,
  terms: Terms,
): Promise<Made & { opened: string[]; leftOut: string[] }> {
  // Read without the other links, which would make pages with the same rules look different.
  const wiki = readWithoutShares(roster);
  const mount = mountOf(wiki.settings.mounts, subtree ? `${typed}/` : typed);
  if (mount) {
    const fix = "give the reader an account with `gatefold user invite`, and name it in the page's `acl`";
    throw new CommandError(`no link opens what is in the mount ${quote(mount.folder)}`, fix);
  }
  const [key, target] = findTarget(wiki.pages, typed, subtree);
  const reach = new ShareReach(wiki.rules, wiki.pages, wiki.settings.mounts).of({
    kind: key === "page" && subtree ? "subtree" : key,
    target,
  });
  if (typeof reach === "string")
    throw new CommandError(`this cannot be shared, since ${reach}`, "share a page that is published");
  const subject = new Map([[key, target], ...(key === "page" && subtree ? [["subtree", "true"] as const] : [])]);
  const made = await addShare(roster, wiki, subject, terms, "");
  const names = (pages: readonly Page[]): string[] => pages.map(({ name }) => name);
  return {
    ...made,
    secret: linkTo(wiki.settings, `share/${made.secret}`),
    opened: names(reach.opened),
    leftOut: names(reach.leftOut),
  };
}

export async function makeToken(roster: Roster, name: string, terms: Terms): Promise<Made & { user: string }> {
  const user = roster.requireEnabled(name).name;
  return {
    ...(await addShare(roster, readWithoutShares(roster), new Map([["user", user]]), terms, "gatefold_")),
    user,
  };
}

function readWithoutShares({ source, listing }: Roster): WikiModel {
  const report = new Report();
  const read = (path: string): Uint8Array => (listing.shares.includes(path) ? new Uint8Array() : source.read(path));
  const wiki = readWiki({ ...source, read }, report);
  report.throwIfFailed();
  return wiki;
}

/** A closing slash, or a name that only a folder has, means the folder. */
function findTarget(pages: readonly Page[], typed: string, subtree: boolean): ["page" | "folder", string] {
  const path = typed.normalize("NFC").replace(/^\.?\/+|\/+$/g, "");
  const named = (name: string) => pages.find((each) => each.role === "page" && foldPath(each.name) === foldPath(name));
  const page = typed.endsWith("/") ? undefined : (named(path) ?? named(withoutPageExtension(path)));
  if (page) return ["page", page.name];
  const inside = pages.find(({ name }) => foldPath(name).startsWith(`${foldPath(path)}/`));
  if (inside && (subtree || typed.endsWith("/")))
    return ["folder", inside.name.split("/").slice(0, path.split("/").length).join("/")];
  if (inside) throw new CommandError(`${quote(path)} is a folder`, "add --subtree to share the pages in it");
  const names = pages.map(({ name }) => name);
  throw new CommandError(
    `there is no page called ${quote(typed)}`,
    didYouMean(path, names, "give its path in the wiki, like hr/Salaries"),
  );
}

async function addShare(
  roster: Roster,
  wiki: WikiModel,
  subject: ReadonlyMap<string, string>,
  terms: Terms,
  prefix: string,
): Promise<Made> {
  const by = terms.as === undefined ? guessMaker(roster, wiki) : roster.requireEnabled(terms.as).name;
  const { secret, fields } = newTicket(terms.expires, prefix);
  const entry = new Map(subject);
  if (by !== null) entry.set("by", by);
  if (terms.note) entry.set("note", terms.note);
  const draft = openShares(roster);
  let id = "";
  // It starts with a letter, so that no reader of YAML takes it for a number.
  while (id === "" || draft.keys([]).includes(id)) id = `${prefix ? "t" : "s"}${randomBytes(3).toString("hex")}`;
  draft.set([id], new Map([...entry, ...fields]));
  if (wiki.expectations.length > 0) await checkExpectations(roster, draft);
  draft.save();
  return { id, secret, by };
}

/** A link that breaks an assertion of `_expect.yml` would stop every build. Attachments count, so this renders the wiki. */
async function checkExpectations({ source, listing }: Roster, { path, bytes }: YamlFile): Promise<void> {
  const { checkSite } = await import("../../publish/pipeline.js");
  const added = listing.shares.length === 0 ? [{ name: path, kind: "file" } as const] : [];
  await checkSite({
    ...source,
    list: (folder) => [...source.list(folder), ...(folder === "" ? added : [])],
    size: (file) => (file === path ? bytes.length : source.size(file)),
    read: (file) => (file === path ? bytes : source.read(file)),
  }).catch((error: unknown) => {
    const unmet = error instanceof WikiError && error.diagnostics.find(({ code }) => code === "unmet-expectation");
    if (!unmet) throw error;
    const cause = `no link was made, since it would break the assertion at ${unmet.file}:${unmet.line}`;
    throw new CommandError(cause, "to allow links there, write it like `nobody outside hr, share-links reads hr/**`");
  });
}

/** Whoever has git's `user.email`, else the only admin. Null where neither tells, in a wiki with no admin to ask for. */
function guessMaker({ folder, users }: Roster, { rules }: WikiModel): string | null {
  const enabled = users.filter(({ disabled }) => !disabled);
  const email = foldName(tryGit({ folder }, ["config", "user.email"]).output.toString().trim());
  const isAdmin = ({ name }: User): boolean =>
    admits({ kind: "rules", rules: rules.admins }, rules.directory.principalsOf({ name }));
  const admins = enabled.filter(isAdmin);
  const maker = enabled.find(({ emails }) => emails.includes(email)) ?? (admins.length === 1 ? admins[0] : undefined);
  if (maker || admins.length === 0) return maker?.name ?? null;
  throw new CommandError(
    "a share ends when its maker is disabled, and git's user.email is nobody's here",
    "say who you are with --as NAME",
  );
}

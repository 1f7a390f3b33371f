import { admits } from "../../acl/guard.js";
import { CommandError, quote, Report, WikiError } from "../../base/diagnostic.js";
import { foldPath, type PageName, withoutPageExtension } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { mountOf } from "../../model/mount.js";
import { overlaySource } from "../../model/overlay.js";
import type { Page } from "../../model/page.js";
import type { User } from "../../model/people.js";
import type { Source } from "../../model/source.js";
import { ShareScopes } from "../../wiki/share-scope.js";
import { readWiki, type WikiModel } from "../../wiki/wiki.js";
import { checkRulesAndLinks } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { publicUrlOf } from "../public-url.js";
import { rewrite } from "../text-file.js";
import { newTicket, randomHex } from "../ticket.js";
import { Roster } from "../users/roster.js";
import { overlayOf } from "../yaml-file.js";
import { openShares } from "./shares-file.js";

export type ShareRequest = {
  /** Milliseconds since 1970. */
  readonly expires: number;
  readonly note?: string;
  /** Who makes it: a user's name, or else an address from which to guess the user. It ends if they are disabled. */
  readonly maker: { readonly name: string } | { readonly email: string };
  /** Rejects with a `WikiError` if a wiki does not build. The default checks rules and links, but not the theme. */
  readonly checkBuild?: (source: Source) => Promise<unknown>;
};

export type NewShare = FileChanges & {
  readonly id: string;
  /** The link or the token. Only its hash is stored. */
  readonly secret: string;
  readonly by: string | null;
};

export type NewLink = NewShare & {
  readonly opened: readonly PageName[];
  /** Pages of the subtree that are drafts or have other readers. */
  readonly leftOut: readonly PageName[];
};

export type NewToken = NewShare & { readonly user: string };

/** `target` is a page or a folder, as someone typed it. */
export async function createLink(
  source: Source,
  request: ShareRequest & { readonly target: string; readonly subtree?: boolean },
): Promise<NewLink> {
  const { target: typed, subtree = false } = request;
  const roster = new Roster(source);
  const wiki = readWithoutShares(roster);
  const mount = mountOf(wiki.settings.mounts, subtree ? `${typed}/` : typed);
  if (mount) {
    const fix = "give the reader an account with `gatefold user invite`, and name it in the page's `acl`";
    throw new CommandError(`no link opens what is in the mount ${quote(mount.folder)}`, fix);
  }
  const [key, target] = findTarget(wiki.pages, typed, subtree);
  const kind = key === "page" && subtree ? "subtree" : key;
  const scope = new ShareScopes(wiki.rules, wiki.pages, wiki.settings.mounts).of({ kind, target });
  if (typeof scope === "string") {
    throw new CommandError(`this cannot be shared, since ${scope}`, "share a page that is published");
  }
  const subject = new Map<string, string>([[key, target]]);
  if (kind === "subtree") subject.set("subtree", "true");
  const share = await addShare(roster, wiki, subject, request);
  return {
    ...share,
    secret: publicUrlOf(wiki.settings, "-/share/*", share.secret),
    opened: scope.opened.map(({ name }) => name),
    leftOut: scope.leftOut.map(({ name }) => name),
  };
}

/** A bearer token that acts as `user`. */
export async function createToken(
  source: Source,
  request: ShareRequest & { readonly user: string },
): Promise<NewToken> {
  const roster = new Roster(source);
  const user = roster.requireEnabled(request.user).name;
  return { ...(await addShare(roster, readWithoutShares(roster), new Map([["user", user]]), request)), user };
}

/** A subtree's link opens the pages whose readers are the same, and existing links must not count as a difference. */
function readWithoutShares({ source, listing }: Roster): WikiModel {
  const report = new Report();
  const emptied = new Map(listing.shares.map((path) => rewrite(source, path, "")));
  const wiki = readWiki(overlaySource(source, emptied), report);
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

/** `subject` holds the fields that say what the share opens. */
async function addShare(
  roster: Roster,
  wiki: WikiModel,
  subject: ReadonlyMap<string, string>,
  { expires, note, maker, checkBuild = requireSoundRules }: ShareRequest,
): Promise<NewShare> {
  const isToken = subject.has("user");
  const by = "name" in maker ? roster.requireEnabled(maker.name).name : guessMaker(wiki, maker.email);
  const { secret, fields } = newTicket(expires, isToken ? "gatefold_" : "");
  const entry = new Map(subject);
  if (by !== null) entry.set("by", by);
  if (note) entry.set("note", note);
  const yaml = openShares(roster);
  let id: string;
  // It starts with a letter, so that no reader of YAML takes it for a number.
  do id = (isToken ? "t" : "s") + randomHex(3);
  while (yaml.keys([]).includes(id));
  yaml.set([id], new Map([...entry, ...fields]));
  const files = overlayOf(yaml);
  // A link that breaks an assertion of `_expect.yml` would stop every build.
  if (wiki.expectations.length > 0) await checkBuild(overlaySource(roster.source, files)).catch(refuseShare);
  return { files, id, secret, by };
}

async function requireSoundRules(source: Source): Promise<void> {
  (await checkRulesAndLinks(source)).throwIfFailed();
}

function refuseShare(error: unknown): never {
  const unmet = error instanceof WikiError && error.diagnostics.find(({ code }) => code === "unmet-expectation");
  if (!unmet) throw error;
  const cause = `no link was made, since it would break the assertion at ${unmet.file}:${unmet.line}`;
  throw new CommandError(cause, "to allow links there, write it like `nobody outside hr, share-links reads hr/**`");
}

/** The user with this address. Null if there is none and the wiki has no admins. */
function guessMaker({ rules }: WikiModel, email: string): string | null {
  const isAdmin = ({ name }: User): boolean =>
    admits({ kind: "rules", rules: rules.admins }, rules.directory.principalsOf({ by: "name", name }));
  const admins = rules.directory.enabledUsers.filter(isAdmin);
  // Scripts run with no address, and rely on this. An address that is nobody's shows that someone else may be asking.
  const onlyAdmin = email === "" && admins.length === 1 ? admins[0] : undefined;
  const maker = rules.directory.identityOf({ by: "email", email })?.name ?? onlyAdmin?.name ?? null;
  if (maker !== null || admins.length === 0) return maker;
  throw new CommandError(
    "a share ends when its maker is disabled, and git's user.email is nobody's here",
    "say who you are with --as NAME",
  );
}

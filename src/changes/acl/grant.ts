import { effectiveGuard, type GuardOf, rightsNeededFor } from "../../acl/can.js";
import { allOf, anyOf, type Guard, NO_ONE, not } from "../../acl/guard.js";
import { type Right, verbOf } from "../../acl/rights.js";
import { entryOf } from "../../base/collections.js";
import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath, PageName } from "../../base/paths.js";
import { END, fromNowOn, type TimeWindow, without } from "../../base/time-window.js";
import type { Overlay } from "../../model/overlay.js";
import type { Page } from "../../model/page.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Source } from "../../model/source.js";
import { citation } from "../../policy/explain-text.js";
import { attachmentsOf } from "../../policy/targets.js";
import { type LinkedWiki, linkWiki } from "../../site/link-wiki.js";
import { readValidWiki } from "../../wiki/valid-wiki.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { readAfter } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import {
  explainerFor,
  type Named,
  requireEnabled,
  resolveNames,
  whenAdmitted,
  whenListed,
  windowUntil,
} from "../named.js";
import { overlayOfEdited } from "../text-file.js";
import { canGrantFile, fileTarget, findGrantTarget, type GrantTarget, type RulePlace } from "./grant-target.js";
import { refuseMounted } from "./plan.js";
import { linkHolders, refuseSideEffects } from "./side-effects.js";

export type GrantRequest = {
  /** A page, a folder or an attachment. */
  readonly target: string;
  /** Users or groups. */
  readonly names: readonly string[];
  /** The first is the one that messages name. */
  readonly rights: readonly [Right, ...Right[]];
  /** As it was typed. */
  readonly until?: string;
  /** In milliseconds since 1970. */
  readonly now: number;
  /** Under native rules, also names those who have the `rights` in another way, so that they keep them if that goes. */
  readonly isByName?: boolean;
  /** Picks those of the `closedFiles` that are to get a rule of their own in the same change. */
  readonly opensFile?: (file: FilePath) => boolean;
  /** Whether share links may gain or lose pages and files by it. */
  readonly mayChangeLinks?: boolean;
  /** Whether the caller can store a change to a mount's files. */
  readonly writesMounts?: boolean;
};

/** Another rule would still keep this name out. */
export class GrantOverruled extends CommandError {
  constructor(
    readonly grantee: string,
    reason: string,
    fix: string,
  ) {
    super(reason, fix);
  }
}

export type Granted = FileChanges & {
  readonly target: string;
  readonly after: WikiModel;
  /** Its file now has a copy of rules that it used to follow, so later changes to those will not reach it. */
  readonly isCopy: boolean;
  readonly grantees: readonly Grantee[];
};

export type Grantee = {
  readonly name: string;
  /** When they hold the right afterwards, by this grant or any other. */
  readonly windows: readonly TimeWindow[];
  /** They keep it after the grant's end, by another rule or an earlier grant. */
  readonly outlastsGrant: boolean;
  /** The pages of a folder whose own rules keep them out. */
  readonly closedPages: readonly PageName[];
  /** The files that they will be shown a link to, but cannot fetch. `isGrantable` says that a grant can open one. */
  readonly closedFiles: readonly { readonly file: FilePath; readonly isGrantable: boolean }[];
};

type Plan = {
  readonly wiki: WikiModel;
  readonly target: GrantTarget;
  readonly rights: GrantRequest["rights"];
  readonly window: TimeWindow;
  readonly isByName: boolean;
};
type Attempt = { readonly files: Overlay; readonly after: WikiModel; readonly isCopy: boolean };

/**
 * Gives some rights, and `read` with them. It refuses unless that works, takes nothing from anyone, and gives nothing to
 * anyone else. `source` must include the mounts.
 */
export async function grant(source: Source, request: GrantRequest): Promise<Granted> {
  const { wiki } = readValidWiki(source);
  const { rights, now, opensFile, isByName = false } = request;
  const target = findGrantTarget(wiki, request.target);
  if (!request.writesMounts) refuseMounted(wiki, [target.page?.file ?? target.name]);
  const plan = { wiki, target, rights, isByName, window: windowUntil(request.until, wiki.settings.timezone, now) };
  const named = resolveNames(wiki, request.names);
  for (const each of named) requireGrantable(plan, each);
  let attempt = await firstThatWorks(plan, named);
  let linked = wiki.listing.attachment.length > 0 ? await linkWiki(attempt.after, new Report()) : undefined;
  if (linked && opensFile) {
    const opened = await openFiles(plan, attempt, named, linked, opensFile);
    if (opened) [attempt, linked] = [opened, await linkWiki(opened.after, new Report())];
  }

  const { files, after, isCopy } = attempt;
  if (files.size > 0) {
    const before = { wiki, attachments: linked && (await attachmentsOf(wiki)) };
    const links = request.mayChangeLinks ? linkHolders(wiki, after) : [];
    refuseSideEffects(before, { wiki: after, attachments: linked?.attachments }, named, fromNowOn(now), links);
  }
  const grantees = named.map((each): Grantee => {
    const windows = whenAdmitted(after, each, guardOn(plan, after), fromNowOn(now));
    const isEverAdmitted = (guard: Guard): boolean => whenAdmitted(after, each, guard, plan.window).length > 0;
    const opens = ({ name }: Page): boolean =>
      isEverAdmitted(guardOfAll(rights, (needed) => after.rules.guard(name, needed)));
    return {
      name: each.name,
      windows,
      // A file is also closed once its pages are, which its own guard does not show.
      outlastsGrant: target.pages.length > 0 && windows.some(({ until }) => until > plan.window.until),
      closedPages: target.pages.filter((page) => !opens(page)).map(({ name }) => name),
      closedFiles: Array.from(linked ? refusalsOfFiles(target, linked) : [])
        .filter(([, refused]) => isEverAdmitted(refused))
        .map(([file]) => ({ file, isGrantable: canGrantFile(after, file) })),
    };
  });
  return { files, target: target.name, after, isCopy, grantees };
}

/** Each file that the target's pages refer to, with the guard of those who are shown a reference but refused the file. */
function* refusalsOfFiles({ pages }: GrantTarget, { linker, attachments }: LinkedWiki): Generator<[FilePath, Guard]> {
  const own = new Set(pages.map(({ file }) => file));
  for (const [file, mentions] of linker.attachments.mentions) {
    const shown = mentions.filter(({ at }) => own.has(at.file)).map(({ readers }) => readers);
    if (shown.length > 0) yield [file, allOf([anyOf(shown), not(attachments.get(file) ?? NO_ONE)])];
  }
}

/** Adds a rule under `paths` for each chosen file that some of them would not get. Undefined if there is none. */
async function openFiles(
  { wiki, target, window }: Plan,
  { files, after, isCopy }: Attempt,
  named: readonly Named[],
  linked: LinkedWiki,
  isChosen: (file: FilePath) => boolean,
): Promise<Attempt | undefined> {
  let settings: RuleFile | undefined;
  for (const [file, refused] of refusalsOfFiles(target, linked)) {
    const names = named.filter((each) => whenAdmitted(after, each, refused, window).length > 0).map(({ name }) => name);
    if (names.length === 0 || !canGrantFile(after, file) || !isChosen(file)) continue;
    const { glob, open } = entryOf(fileTarget(after, file).places, 0);
    settings ??= open(after);
    const rule = {
      names,
      until: endOf(window),
      page: undefined,
      glob,
      guard: after.rules.filePlace(file),
      wiki: after,
    };
    wiki.settings.dialect.editing.grant(settings, { right: "read", ...rule });
  }
  if (!settings) return undefined;
  const all = new Map([...files, ...overlayOfEdited(wiki.source, [settings])]);
  return { files: all, after: await readAfter(wiki, all), isCopy };
}

function endOf({ until }: TimeWindow): number | undefined {
  return until === END ? undefined : until;
}

function guardOn({ target, rights }: Plan, wiki: WikiModel): Guard {
  return guardOfAll(rights, (each) => target.guardIn(wiki, each));
}

function guardOfAll(rights: readonly Right[], guardOf: GuardOf): Guard {
  return allOf(rights.map((right) => effectiveGuard(right, guardOf)));
}

function requireGrantable({ wiki, window }: Plan, named: Named): void {
  requireEnabled(wiki, named, window);
  if (!named.who.startsWith("email:")) return;
  const fix = "invite them with `gatefold user invite`, or add the address to a group with `gatefold group add`";
  throw new CommandError(`no user has the address ${quote(named.name)}`, fix);
}

/** Tries each place for the rule, until one gives all of them the right. */
async function firstThatWorks(
  plan: Plan,
  named: readonly Named[],
  [place, ...others] = plan.target.places,
): Promise<Attempt> {
  const attempt = await writeRule(plan, required(place, "a place for the rule"), named);
  const refused = named.find(
    (each) => whenAdmitted(attempt.after, each, guardOn(plan, attempt.after), plan.window).length === 0,
  );
  if (!refused) return attempt;
  if (others.length > 0) return firstThatWorks(plan, named, others);

  const { target, rights, window } = plan;
  const [reason] = explainerFor(attempt.after, refused, window.from).explain(guardOn(plan, attempt.after)).reasons;
  const cause = `${refused.name} still could not ${verbOf(rights[0])} ${target.name}`;
  if (target.page?.draft) {
    const fix = `to show it to some people only, replace ${quote(target.page.draft.key)} with rules that name them, and grant again`;
    throw new GrantOverruled(refused.name, `${cause}, which is a draft`, fix);
  }
  throw new GrantOverruled(
    refused.name,
    reason?.rule ? `${cause}, because of ${citation(reason.rule)}` : cause,
    "change that rule first: a grant lifts no other",
  );
}

async function writeRule(
  { wiki, target, rights, window, isByName }: Plan,
  place: RulePlace,
  named: readonly Named[],
): Promise<Attempt> {
  let attempt: Attempt = { files: new Map(), after: wiki, isCopy: false };
  for (const needed of rightsNeededFor(...rights).reverse()) {
    const guard = target.guardIn(attempt.after, needed);
    const list = isByName && rights.includes(needed) ? attempt.after.rules.listInForce(target.guarded, needed) : null;
    const lacking = named.filter(
      (each) =>
        whenAdmitted(wiki, each, not(guard), window).length > 0 ||
        (list && without([window], whenListed(list, each.name)).length > 0),
    );
    if (lacking.length === 0) continue;
    // Each right starts from the wiki as the last one left it, since in some dialects they share a line.
    const page = attempt.after.pages.find(({ file }) => file === target.page?.file);
    const file = place.open(attempt.after);
    const names = lacking.map(({ name }) => name);
    const isCopy = wiki.settings.dialect.editing.grant(file, {
      right: needed,
      names,
      until: endOf(window),
      page,
      glob: place.glob,
      guard,
      wiki: attempt.after,
    });
    const files = new Map([...attempt.files, ...overlayOfEdited(wiki.source, [file])]);
    attempt = { files, after: await readAfter(wiki, files), isCopy: isCopy || attempt.isCopy };
  }
  return attempt;
}

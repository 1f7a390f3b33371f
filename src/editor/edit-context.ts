import { can } from "../acl/can.js";
import { admits, anyoneOf, type Guard, ruleSet } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import { memoize } from "../base/collections.js";
import { type Diagnostic, formatDiagnostic, Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { type FilePath, foldPath, type PageName } from "../base/paths.js";
import { pageFile } from "../changes/pages/page-file.js";
import { type PageAction, RIGHT_FOR, rightsFor } from "../format/actions.js";
import { mayNot } from "../format/strings.js";
import { roleIn } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import { isMounted, mountOf } from "../model/mount.js";
import type { Overlay } from "../model/overlay.js";
import type { Page } from "../model/page.js";
import { readText } from "../model/text.js";
import { type Actor, actorOf } from "../policy/review/actor.js";
import type { Snapshot } from "../policy/snapshot.js";
import type { LinkedWiki } from "../site/link-wiki.js";
import { folderManagers } from "../wiki/folder-rules.js";
import type { WikiModel } from "../wiki/wiki.js";
import { HttpError, PageNotFound } from "./errors.js";
import { FormContext } from "./form-context.js";
import type { EditorHost } from "./host.js";
import { RedactedPage } from "./redaction/redacted-page.js";
import type { Visibility } from "./redaction/visibility.js";
import type { Head, RepositoryCache } from "./repository-cache.js";
import type { WrittenFiles } from "./sent-forms.js";
import { ServedRules } from "./served.js";
import { StoreFailure } from "./store/store.js";

/** One request, with the wiki at the repository's head and what the person may do there. */
export class EditContext extends FormContext {
  readonly commit: string;
  readonly snapshot: Snapshot;
  readonly wiki: WikiModel;
  readonly actor: Actor;
  readonly isSiteAdmin: boolean;
  /** What `save` has committed. */
  written: WrittenFiles = [];
  readonly #served: ServedRules;
  /** Whether a guard admits the person, both with the head's groups and with those of the served build. */
  readonly passes = memoize(
    (guard: Guard) => admits(guard, this.actor.principals) && admits(guard, this.#served.principals),
  );

  #earlier: { readonly commit: string; readonly snapshot: Promise<Snapshot> } | undefined;

  constructor(
    { request, form, manifest }: FormContext,
    { commit, snapshot }: Head,
    readonly repository: RepositoryCache,
    readonly host: EditorHost,
  ) {
    super(request, form, manifest);
    [this.commit, this.snapshot, this.wiki] = [commit, snapshot, snapshot.wiki];
    this.#served = new ServedRules(manifest, request.caller);
    const actor = actorOf(this.wiki.rules.directory, request.caller);
    // One file that cannot be read makes every name in it unknown elsewhere.
    const broken = snapshot.ruleErrors.find(({ code }) => code !== "unknown-principal") ?? snapshot.ruleErrors[0];
    if (!actor) throw broken ? this.#paused(broken) : new HttpError(403, this.say("unknown_in_repository"));
    this.actor = actor;
    this.isSiteAdmin = this.passes(ruleSet(this.wiki.rules.admins)) && this.#served.isSiteAdmin();
    if (broken && !this.isSiteAdmin) throw this.#paused(broken);
  }

  /** The error may be what keeps a site admin from counting as one, so they are told where it is. */
  #paused(broken: Diagnostic): HttpError {
    this.host.log(`The editor is paused until the last commit builds.\n${formatDiagnostic(broken)}`);
    const place = { file: broken.file, line: String(broken.line) };
    const isAdmin = this.#served.isSiteAdmin();
    return new HttpError(503, isAdmin ? this.say("repository_broken_for_admin", place) : this.say("repository_broken"));
  }

  /** An earlier commit as a wiki. Only the last is kept, since each takes as much memory as the head. */
  snapshotAt(commit: string): Promise<Snapshot> {
    if (this.#earlier?.commit !== commit) this.#earlier = { commit, snapshot: this.repository.snapshotAt(commit) };
    return this.#earlier.snapshot;
  }

  /** The page need not exist. */
  can(name: PageName, right: Right): boolean {
    return can(
      right,
      (each) => this.passes(this.wiki.rules.guard(name, each)) && this.#served.grants(name, each) !== false,
    );
  }

  may(action: PageAction, name: PageName): boolean {
    return this.lacking(name, this.#rightsFor(action)) === undefined;
  }

  /** The first of some rights that the person does not have. */
  lacking(name: PageName, rights: readonly Right[]): Right | undefined {
    return rights.find((right) => !this.can(name, right));
  }

  /** Asks for `create` alone. Who may read a new page depends on its own rules, so that is left to the review. */
  mayCreate(name: PageName): boolean {
    return this.passes(this.wiki.rules.guard(name, RIGHT_FOR.new));
  }

  /** Undefined both for a page that does not exist and for one that the person may not read. */
  readable(name: PageName): Page | undefined {
    const page = this.snapshot.pageNamed(name);
    return page && this.can(page.name, "read") && !this.#served.isUncommitted(name) ? page : undefined;
  }

  /** Today's page in a file of the repository. */
  pageStoredAt(path: FilePath): Page | undefined {
    return this.snapshot.pageAt(this.wiki.paths.inWiki(path));
  }

  /** Whether a file of the repository could be a page. It need not exist today, nor lie in today's wiki. */
  isPageFile(path: FilePath): boolean {
    return roleIn(this.wiki.settings, path) === "page";
  }

  /** The page of the request, if the person may read it. Throws if it is served but the repository's head cannot give it. */
  findPage(): Page | undefined {
    const { name } = this.request;
    if (this.#served.isUncommitted(name) && this.#served.grants(name, "read")) {
      throw new StoreFailure("store_uncommitted", `${name} is served with changes that are not committed`);
    }
    const mount = mountOf(this.wiki.settings.mounts, name);
    if (mount && !isMounted(this.wiki.source, mount) && this.#served.grants(name, "read")) {
      throw new HttpError(409, this.say("in_a_mount"));
    }
    return this.readable(name) ?? (this.#continuesOnMovedPage() ? this.#readableOnceAt(name) : undefined);
  }

  /** Someone may move a page while its text, or a comment on it, is being typed. */
  #continuesOnMovedPage(): boolean {
    const { action, formType } = this.request;
    return formType !== null && (action === "comment" || (action === "edit" && this.form.has("base")));
  }

  #readableOnceAt(old: PageName): Page | undefined {
    const { pages, moveLog } = this.wiki;
    const wasThere = ({ name }: Page): boolean => moveLog.earlierPathsOf(name).map(foldPath).includes(foldPath(old));
    return pages.find((page) => wasThere(page) && this.readable(page.name));
  }

  /** The page of the request, which the person must be able to read, and to do `action` to if one is given. */
  requirePage(action?: PageAction): Page {
    const page = this.findPage();
    if (!page) throw new PageNotFound();
    const lacking = action && this.lacking(page.name, this.#rightsFor(action));
    if (lacking) throw this.lacks(lacking);
    return page;
  }

  /** The refusal of typed text, if its sender is not signed in. Most likely their session ended while they typed. */
  signedOut(): HttpError | undefined {
    const { caller, formType } = this.request;
    return !caller && formType !== null ? new HttpError(403, this.say("signed_out_unsaved"), "sign-in") : undefined;
  }

  /** The refusal for a missing right. */
  lacks(right: Right): HttpError {
    return new HttpError(403, this.say(mayNot(right)), this.request.caller ? undefined : "sign-in");
  }

  /** Whether the person may change the page's rules: they have the right to, or they own it. */
  canManage(page: Page): boolean {
    const owner = this.wiki.rules.ownerOf(page);
    return (owner !== null && this.passes(anyoneOf([owner]))) || this.may("rules", page.name);
  }

  canManageFolder(name: PageName): boolean {
    const managers = folderManagers(this.wiki, name, (page) => this.snapshot.pageNamed(page) !== undefined);
    return managers !== null && this.passes(managers) && this.#served.managesFolder(name);
  }

  mayFetch({ attachments }: LinkedWiki, path: FilePath): boolean {
    const guard = attachments.get(path);
    return guard !== undefined && this.passes(guard) && !this.#served.refusesFile(path);
  }

  visibilityOf(page: Page): Visibility {
    const { settings, rules } = this.wiki;
    const canManage = this.canManage(page);
    const ruleContexts = [{ rules, passes: this.passes }];
    const fields = canManage || this.may("edit", page.name);
    return { settings, ruleContexts, wholeFile: this.isSiteAdmin, rules: canManage, comments: canManage, fields };
  }

  textOf({ file }: Page): string {
    return required(readText(this.wiki.source, file, LIMITS.pageBytes, new Report()), file);
  }

  /** The page's file with a new text. Empty if the text is the same. */
  rewrite(page: Page, text: string): Overlay {
    return new Map(text === this.textOf(page) ? [] : [[page.file, pageFile(text, this.snapshot.tree.get(page.file))]]);
  }

  redact(page: Page, more: Partial<Visibility> = {}): RedactedPage {
    return new RedactedPage(page, this.textOf(page), { ...this.visibilityOf(page), ...more });
  }

  /** Where to go to see a page. A sidebar has no address of its own. */
  viewUrl({ name, role }: Pick<Page, "name" | "role">): string {
    return role === "page" ? this.pageUrl(name) : this.homeUrl();
  }

  /** Whether the person may replace or remove the files in a page's folder, as the dialect has it. */
  mayChangeFiles(change: "replaceFile" | "removeFile", name: PageName): boolean {
    return this.lacking(name, this.wiki.settings.dialect.writePolicy[change]) === undefined;
  }

  #rightsFor(action: PageAction): Right[] {
    return rightsFor(action, this.wiki.settings.dialect.writePolicy.removePage);
  }
}

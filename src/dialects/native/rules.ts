import { type Guard, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { byInterval, during } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import { memoize } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath, PageName, PathKey } from "../../base/paths.js";
import { foldersAbove, foldPath, newFileFor } from "../../base/paths.js";
import { intervalsOf, isAlways, type TimeWindow } from "../../base/time-window.js";
import { WikiDirectory } from "../../model/directory.js";
import { namesOf, textOf, type Word } from "../../model/fields.js";
import { type Mount, mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { ownerNameOf } from "../../model/page.js";
import type { RuleInput, Rules, TimedName } from "../../model/rules.js";
import { NO_DELEGATIONS } from "../../model/rules.js";
import type { TimedWord } from "../../model/time-fields.js";
import { readNamesAndGroups } from "../common/group-files.js";
import type { PrincipalNames } from "../common/principal-names.js";
import { AclReader } from "./acl-reader.js";
import { type Acl, type AclSubject, compileFilePlace, compileNative, declarationsInForce } from "./compile.js";
import { warnOfGlobs } from "./glob-warnings.js";
import { Levels } from "./levels.js";

/** Pages with the same ACLs and owner share one of these, and so their guards. `levels` leaves schedules aside. */
type CompiledSubject = AclSubject & {
  /** The ACLs in each interval between the moments of the page's schedules. */
  readonly stages: readonly { readonly window: TimeWindow; readonly levels: readonly Acl[] }[];
  readonly guards: Partial<Record<Right, Guard>>;
};

export class NativeRules implements Rules {
  readonly directory: WikiDirectory;
  readonly admins: readonly Rule[];
  readonly timedEntries: readonly TimedWord[];
  readonly delegations = NO_DELEGATIONS;
  readonly #names: PrincipalNames;
  readonly #levels: Levels;
  readonly #mounts: readonly Mount[];
  readonly #pages: ReadonlyMap<PathKey, Page>;
  readonly #byPage = new Map<PathKey, CompiledSubject>();
  readonly #bySignature = new Map<string, CompiledSubject>();
  readonly #aclNumber = memoize((_acl: Acl) => this.#aclsSeen++);
  #aclsSeen = 0;

  constructor(input: RuleInput) {
    const { settings, users, pages, report } = input;
    const { names, groups } = readNamesAndGroups(input);
    this.#names = names;
    this.directory = new WikiDirectory(users, groups);
    this.admins = names.admins(namesOf(settings.fields.admins, report));
    const reader = new AclReader(settings.fields.acls, names, settings.timezone, report, settings.mounts, input.paths);
    this.#levels = new Levels(input, reader);
    this.timedEntries = [...groups.flatMap(({ timedEntries }) => timedEntries), ...reader.timedEntries];
    this.#mounts = settings.mounts;
    this.#pages = new Map(pages.map((page) => [foldPath(page.name), page]));

    for (const page of pages) {
      textOf(page.owner, report);
      const [name, owner] = [ownerNameOf(page), names.ownerOf(page)];
      if (name && !owner) names.userOrGroup(name);
      this.#byPage.set(foldPath(page.name), this.#subject(page.name, page.file, owner));
    }
    if (report.failed) return;
    const subjectOf = ({ name }: Page): AclSubject => required(this.#byPage.get(foldPath(name)), `the ACLs of ${name}`);
    warnOfGlobs({ rules: this, paths: input.paths, levels: this.#levels, pages, subjectOf }, report);
  }

  guard(page: PageName, right: Right): Guard {
    const subject = this.#subjectOf(page);
    const { stages, owner } = subject;
    subject.guards[right] ??= ruleSet(
      stages.flatMap(({ window, levels }) => during(window, compileNative({ levels, owner }, right, this.admins))),
    );
    return subject.guards[right];
  }

  listInForce(page: PageName, right: Right): TimedName[] {
    return declarationsInForce(this.#subjectOf(page).levels, right)
      .flatMap(({ terms }) => terms)
      .flatMap(({ who, window }) =>
        who === "inherit" ? [] : { name: who === "owner" ? who : partsOf(who).name, window },
      );
  }

  filePlace(path: FilePath): Guard {
    return this.#guardOfFile(path, (above) => compileFilePlace(above, this.#levels.site, this.admins));
  }

  /** A rule that is written for the file or its folder still holds, and `owner` in it means the page's. */
  filePlaceFrom(path: FilePath, name: PageName): Guard {
    const page = this.#parentPageOf(path);
    if (page?.name !== name) return this.filePlace(path);
    const own = this.#levels.besidePage(path, page.file);
    if (!own.some(({ allow, deny }) => allow.read ?? deny.read)) return this.guard(name, "read");
    const owner = this.ownerOf(page);
    return this.#guardOfFile(path, (above) => compileFilePlace(above, this.#levels.site, this.admins, owner));
  }

  /** A file in a page's folder has that page's owner. */
  onFile(path: FilePath, right: Right): Guard {
    const parentPage = this.#parentPageOf(path);
    const owner = parentPage ? this.ownerOf(parentPage) : null;
    return this.#guardOfFile(path, (above) =>
      compileNative({ levels: [...above, this.#levels.site], owner }, right, this.admins),
    );
  }

  resolve(word: Word, report: Report): Principal | null {
    return this.#names.resolve(word, report);
  }

  isPrincipal(word: string): boolean {
    return this.#names.has(word);
  }

  ownerOf(page: Page): Principal | null {
    return this.#names.ownerOf(page);
  }

  #parentPageOf(path: FilePath): Page | undefined {
    return foldersAbove(foldPath(path))
      .filter((folder) => mountOf(this.#mounts, folder) === mountOf(this.#mounts, path))
      .flatMap((folder) => this.#pages.get(folder) ?? [])[0];
  }

  #guardOfFile(path: FilePath, compile: (above: readonly Acl[]) => Rule[]): Guard {
    const intervals = intervalsOf(this.#levels.schedulesOver(path));
    return ruleSet(byInterval(intervals, (time) => compile(this.#levels.above(path, time))));
  }

  #subjectOf(page: PageName): CompiledSubject {
    return this.#byPage.get(foldPath(page)) ?? this.#subject(page, newFileFor(page), null);
  }

  #subject(name: PageName, file: FilePath, owner: Principal | null): CompiledSubject {
    const levelsAt = (time?: number): Acl[] => {
      const own = this.#levels.ofPage(name, time);
      return [...(own ? [own] : []), ...this.#levels.above(file, time), this.#levels.site];
    };
    const levels = levelsAt();
    const stages = intervalsOf(this.#levels.schedulesOver(file, name)).map((window) => ({
      window,
      levels: isAlways(window) ? levels : levelsAt(window.from),
    }));
    const signature = `${stages.map((stage) => stage.levels.map(this.#aclNumber)).join(" ")} ${owner}`;
    const subject = this.#bySignature.get(signature) ?? { levels, owner, stages, guards: {} };
    this.#bySignature.set(signature, subject);
    return subject;
  }
}

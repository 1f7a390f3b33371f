import { byDesign, otherwise, withFirst } from "../../acl/compose.js";
import { allOf, type Guard, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { memoize } from "../../base/collections.js";
import { type Report, startOf } from "../../base/diagnostic.js";
import { baseName, foldPath, INDEX_PAGES } from "../../base/paths.js";
import { WikiDirectory } from "../../model/directory.js";
import { flagOf, namesOf, textOf, type Word } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { PageIndex } from "../../model/page-index.js";
import type { RuleInput, Rules, StrayContext } from "../../model/rules.js";
import type { Field } from "../../model/yaml.js";
import { type Dialect, type DialectInput, type EngineRules, malformedReporter } from "./engine.js";
import { lookUp } from "./engine-names.js";
import { checkOwnKeys } from "./stray-keys.js";

const UNRESTRICTED = ruleSet([otherwise(true, byDesign("this file belongs to no page, and no folder restricts it"))]);

/** An engine's rules, with what keeps its native meaning in every dialect: admins, drafts and attachments. */
export class DialectRules implements Rules {
  readonly directory: WikiDirectory;
  readonly admins: readonly Rule[];
  readonly strays: StrayContext;
  readonly #index: PageIndex;
  readonly #engine: EngineRules;
  /** The setting that closes an imported wiki until its rules are known. */
  readonly #adminsOnly: Field | undefined;
  readonly #owners = new Map<Page, Rule>();
  readonly #withAdmins = memoize((guard: Guard) => withFirst(this.admins, guard));
  readonly #guardsOf = memoize((page: Page) => memoize((right: Right) => this.#compile(page.name, right)));
  readonly #closedBy = memoize(({ key, at, value }: Field) =>
    ruleSet([otherwise(false, { at, text: `${key}: ${value.kind === "text" ? value.text : ""}` })]),
  );

  constructor(dialect: Dialect, given: RuleInput) {
    const { settings, users, pages, report } = given;
    this.#index = new PageIndex(pages);
    this.#adminsOnly = flagOf(settings.fields.admins_only, report) ? settings.fields.admins_only : undefined;
    const input = { ...given, index: this.#index, malformed: malformedReporter(settings.lenient, report) };
    reportUnreadFiles(dialect, input);
    this.#engine = dialect.read(input);
    const { names, groups } = this.#engine;
    this.directory = new WikiDirectory(users, groups, this.#engine.admins);
    this.admins = names.admins(namesOf(settings.fields.admins, report));

    this.strays = {
      ownKeys: settings.ownKeys,
      isPrincipal: (word: string) =>
        /^!?[*$]$|^(All|Known|TWikiGuest)$/.test(word) || names.has(word.replace(/^!/, "")),
      dialect: { name: settings.dialect, example: dialect.example },
    };
    for (const page of pages) {
      checkOwnKeys(page.own, this.strays, report);
      const text = textOf(page.owner, report)?.trim();
      if (!page.owner || !text) continue;
      const { at } = page.owner;
      const who = lookUp(names, { text, at }, input.malformed);
      if (who) this.#owners.set(page, { who, allow: true, origin: { at, text: `owner: ${text}` } });
    }
  }

  guard(name: string, right: Right): Guard {
    const page = this.#index.get(name);
    return page ? this.#guardsOf(page)(right) : this.#compile(name, right);
  }

  filePlace(path: string): Guard {
    const [page] = this.#index.ancestors(path);
    const folder = this.#engine.folderOfFile?.(path, page);
    const demands = [...(page ? [this.guard(page.name, "read")] : []), ...(folder ? [this.#withAdmins(folder)] : [])];
    return demands.length === 0 ? UNRESTRICTED : allOf(demands);
  }

  onFile(path: string, right: Right): Guard {
    return this.guard(this.#index.ancestors(path)[0]?.name ?? path, right);
  }

  resolve(word: Word, report: Report): Principal | null {
    return this.#engine.names.resolve(word, report);
  }

  #compile(name: string, right: Right): Guard {
    if (this.#adminsOnly) return this.#withAdmins(this.#closedBy(this.#adminsOnly));
    const page = this.#index.get(name);
    const owner = page && this.#owners.get(page);
    const flag = this.#draftOver(name, right);
    const byEngine = (): Guard => this.#engine.guard(name, right, this.#owners);
    if (!flag) return this.#withAdmins(byEngine());
    const ownerOnly = withFirst(owner ? [owner] : [], this.#closedBy(flag));
    // As in native rules, a draft gives its owner no say over who may do what.
    return this.#withAdmins(right === "admin" ? allOf([ownerOnly, byEngine()]) : ownerOnly);
  }

  /** As in native rules, a draft flag also covers the pages below it that have no rules of their own. */
  #draftOver(name: string, right: Right): Field | undefined {
    const own = this.#index.get(name);
    const parents = this.#index.ancestors(name).filter((page) => !INDEX_PAGES.includes(baseName(foldPath(page.name))));
    return [...(own ? [own] : []), ...parents].find((page) => page.draft || this.#engine.declares(page, right))?.draft;
  }
}

function reportUnreadFiles({ ruleFiles, example }: Dialect, { listing, settings, report }: DialectInput): void {
  const fixes = {
    acl: `remove it, and restrict each page with ${example}`,
    group: "remove it, and define the group on a page, as this dialect does",
  };
  for (const role of ["acl", "group"] as const) {
    if (ruleFiles.includes(role)) continue;
    const cause = `this file has no effect in a ${settings.dialect} wiki`;
    for (const file of listing[role]) report.error(startOf(file), "foreign-rule", cause, fixes[role]);
  }
}

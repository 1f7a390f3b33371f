import { byDesign, otherwise, withFirst } from "../../acl/compose.js";
import { allOf, type Guard, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { byInterval } from "../../acl/timed.js";
import { memoize } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import type { FilePath, PageName } from "../../base/paths.js";
import { pageName } from "../../base/paths.js";
import { intervalsOf } from "../../base/time-window.js";
import type { Dialect } from "../../model/dialect.js";
import { WikiDirectory } from "../../model/directory.js";
import { flagOf, namesOf, textOf, type Word } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { isIndexPage, ownerNameOf } from "../../model/page.js";
import { PageIndex } from "../../model/page-index.js";
import type { Delegations, RuleInput, Rules } from "../../model/rules.js";
import { draftKeyAt, scheduleWindowsOf } from "../../model/schedule.js";
import type { TimedWord } from "../../model/time-fields.js";
import type { Field } from "../../model/yaml.js";
import { type EngineInput, type EngineRules, malformedReporter } from "./engine.js";
import { resolveInAnyCase } from "./engine-names.js";

const UNRESTRICTED = ruleSet([otherwise(true, byDesign("this file belongs to no page, and no folder restricts it"))]);
const PUBLISHED = otherwise(true, byDesign("the page is published"));

/** Adds to an engine's rules what means the same in every dialect: admins, drafts and attachments. */
export function withGatefoldRules(readEngine: (input: EngineInput) => EngineRules): Dialect["readRules"] {
  return (input) => new CombinedRules(readEngine, input);
}

class CombinedRules implements Rules {
  readonly directory: WikiDirectory;
  readonly admins: readonly Rule[];
  readonly delegations: Delegations;
  readonly timedEntries: readonly TimedWord[];
  readonly #index: PageIndex;
  readonly #engine: EngineRules;
  /** The setting that closes an imported wiki until its rules are known. */
  readonly #adminsOnly: Field | undefined;
  readonly #owners = new Map<Page, Rule>();
  readonly #withAdmins = memoize((guard: Guard) => withFirst(this.admins, guard));
  readonly #guardsOf = memoize((page: Page) => memoize((right: Right) => this.#compile(page.name, right)));
  readonly #closedBy = memoize((key: Field) => ruleSet([closingRule(key)]));

  constructor(readEngine: (input: EngineInput) => EngineRules, ruleInput: RuleInput) {
    const { settings, users, pages, report } = ruleInput;
    this.#index = new PageIndex(pages);
    this.#adminsOnly = flagOf(settings.fields.admins_only, report) ? settings.fields.admins_only : undefined;
    const input = { ...ruleInput, index: this.#index, malformed: malformedReporter(settings.lenient, report) };
    this.#engine = readEngine(input);
    this.delegations = this.#engine.delegations;
    const { names, groups } = this.#engine;
    this.directory = new WikiDirectory(users, groups, this.#engine.admins);
    this.timedEntries = groups.flatMap(({ timedEntries }) => timedEntries);
    this.admins = names.admins(namesOf(settings.fields.admins, report));

    for (const page of pages) {
      textOf(page.owner, report);
      const [name, who] = [ownerNameOf(page), names.ownerOf(page)];
      if (!name?.text) continue;
      if (who) this.#owners.set(page, { who, allow: true, origin: { at: name.at, text: `owner: ${name.text}` } });
      else resolveInAnyCase(names, name, input.malformed);
    }
  }

  guard(name: PageName, right: Right): Guard {
    const page = this.#index.get(name);
    return page ? this.#guardsOf(page)(right) : this.#compile(name, right);
  }

  listInForce(): null {
    return null;
  }

  filePlace(path: FilePath): Guard {
    const [page] = this.#index.ancestors(path);
    const folder = this.#engine.folderGuard(path, page);
    const guards = [...(page ? [this.guard(page.name, "read")] : []), ...(folder ? [this.#withAdmins(folder)] : [])];
    return guards.length === 0 ? UNRESTRICTED : allOf(guards);
  }

  filePlaceFrom(path: FilePath): Guard {
    return this.filePlace(path);
  }

  onFile(path: FilePath, right: Right): Guard {
    return this.guard(this.#index.ancestors(path)[0]?.name ?? pageName(path), right);
  }

  resolve(word: Word, report: Report): Principal | null {
    return this.#engine.names.resolve(word, report);
  }

  /** The special words of every engine count, since a stray key may be in any engine's syntax. */
  isPrincipal(word: string): boolean {
    return /^!?[*$]$|^(All|Known|TWikiGuest)$/.test(word) || this.#engine.names.has(word.replace(/^!/, ""));
  }

  ownerOf(page: Page): Principal | null {
    return this.#engine.names.ownerOf(page);
  }

  #compile(name: PageName, right: Right): Guard {
    if (this.#adminsOnly) return this.#withAdmins(this.#closedBy(this.#adminsOnly));
    const page = this.#index.get(name);
    const owner = page && this.#owners.get(page);
    const byEngine = (): Guard => this.#engine.guard(name, right, this.#owners);
    const pages = this.#pagesThatMayClose(name, right);
    const ownerOnly = (key: Field): Rule[] => [...(owner ? [owner] : []), closingRule(key)];
    const flag = pages.find(({ draft }) => draft)?.draft;
    // As in native rules, a draft flag does not give its owner `admin`.
    if (flag) {
      const closed = withFirst(owner ? [owner] : [], this.#closedBy(flag));
      return this.#withAdmins(right === "admin" ? allOf([closed, byEngine()]) : closed);
    }
    const whileDraft = byInterval(intervalsOf(scheduleWindowsOf(pages)), (time) => {
      const key = pages.map((each) => draftKeyAt(each, time)).find(Boolean);
      return key ? ownerOnly(key) : [];
    });
    if (right !== "admin" || whileDraft.length === 0) return this.#withAdmins(withFirst(whileDraft, byEngine()));
    return this.#withAdmins(allOf([ruleSet([...whileDraft, PUBLISHED]), byEngine()]));
  }

  /** The page and its parents, nearest first. As in native rules, a draft covers the pages below it that have no rules of their own. */
  #pagesThatMayClose(name: PageName, right: Right): Page[] {
    const own = this.#index.get(name);
    const pages = [...(own ? [own] : []), ...this.#index.ancestors(name).filter((page) => !isIndexPage(page.name))];
    const last = pages.findIndex((page) => this.#engine.hasOwnRules(page, right));
    return last < 0 ? pages : pages.slice(0, last + 1);
  }
}

function closingRule({ key, at, value }: Field): Rule {
  return otherwise(false, { at, text: `${key}: ${value.kind === "text" ? value.text : ""}` });
}

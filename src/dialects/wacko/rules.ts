import { byDesign, withFirst } from "../../acl/compose.js";
import type { Guard, Rule } from "../../acl/guard.js";
import { ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { memoize } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { foldName } from "../../base/names.js";
import { recordOf } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import type { EngineInput, EngineRules } from "../common/engine.js";
import { rejectReservedUsers } from "../common/engine-names.js";
import { readNamesAndGroups } from "../common/group-files.js";
import { compileWacko, LIST_OF, OWNER_ONLY, WACKO_RIGHTS, type WackoList, type WackoRight } from "./compile.js";
import { readList } from "./list-reader.js";

/** The engine's own defaults, where gatefold.yml sets none. */
export const DEFAULT_LISTS = { read: "*", write: "$", comment: "$", create: "$", upload: "Admins" } as const;

export function readWackoRules(input: EngineInput): EngineRules {
  const { settings, pages, index, report } = input;
  const { names, groups } = readNamesAndGroups(input);
  rejectReservedUsers(input, (name) => /^(admins|[*$])$|^!/.test(foldName(name)));
  const admins = groups
    .filter(({ name }) => foldName(name) === "admins")
    .map(({ name, at }): Rule => {
      const who: Principal = `group:${name}`;
      return { who, allow: true, origin: { at, text: "the members of Admins hold every right" } };
    });

  const keys = WACKO_RIGHTS.map((right) => `default_${right}_acl` as const);
  const fields = recordOf(settings.fields.wacko, keys, "setting", report);
  const defaultOf = memoize((right: WackoRight): WackoList => {
    const field = fields[`default_${right}_acl`];
    if (field) return readList(field, names, input);
    const who = DEFAULT_LISTS[right];
    const origin = byDesign(`by default, default_${right}_acl: ${who}`);
    return { items: who === "Admins" ? [] : [{ who, negated: false, origin }], origin };
  });
  // Read now, so that their errors are reported whether or not a page uses them.
  WACKO_RIGHTS.forEach(defaultOf);

  const lists = new Map<Page, Map<string, WackoList>>();
  for (const page of pages) {
    const written = Object.entries(recordOf(page.acl, WACKO_RIGHTS, "right", report));
    lists.set(page, new Map(written.map(([right, field]) => [right, readList(field, names, input)])));
  }

  const ownList = (page: Page, right: Right): WackoList | undefined => {
    const key = LIST_OF[right];
    return key ? required(lists.get(page), "a page's lists").get(key) : undefined;
  };
  const compile = memoize((list: WackoList) => compileWacko(admins, list));
  const withOwner = memoize((owner: Rule) => memoize((guard: Guard) => withFirst([owner], guard)));
  const delegation = { guard: ruleSet(admins), holder: "a member of Admins" };
  return {
    names,
    groups,
    admins,
    delegations: { groups: delegation, setting: () => delegation },
    folderGuard: () => null,
    guard(name, right, owners) {
      const lineage = index.lineage(name);
      const key = LIST_OF[right];
      const written = lineage.map((page) => ownList(page, right)).find((list) => list);
      const guard = compile(written ?? (key ? defaultOf(key) : OWNER_ONLY));
      // A new page takes `create` on its nearest ancestor, which that page's owner holds.
      const page = right === "create" ? lineage[0] : index.get(name);
      const owner = page && owners.get(page);
      return owner ? withOwner(owner)(guard) : guard;
    },
    hasOwnRules: (page, right) => (LIST_OF[right] ? ownList(page, right) : ownList(page, "read")) !== undefined,
  };
}

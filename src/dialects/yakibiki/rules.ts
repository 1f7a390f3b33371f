import { byDesign, withFirst } from "../../acl/compose.js";
import type { Guard, Origin, Rule } from "../../acl/guard.js";
import { ruleSet } from "../../acl/guard.js";
import { memoize } from "../../base/collections.js";
import { quote, startOf } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import { hasValue, recordOf, reportWrongType } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import type { Delegation } from "../../model/rules.js";
import type { EngineInput, EngineRules } from "../common/engine.js";
import { rejectReservedUsers } from "../common/engine-names.js";
import { readNamesAndGroups } from "../common/group-files.js";
import type { YakibikiRole } from "./compile.js";
import { compileYakibiki, type YakibikiAcl } from "./compile.js";
import { YakibikiSettingsReader } from "./settings-reader.js";

const withNoEntries = (origin: Origin): YakibikiAcl => ({ policy: "negative", entries: [], origin });
const NO_ACL = withNoEntries(byDesign("a page with no ACL admits only its owner and the system role"));

export function readYakibikiRules(input: EngineInput): EngineRules {
  const { settings, pages, index, report } = input;
  const { names, groups } = readNamesAndGroups(input);
  rejectReservedUsers(input, (name) => ["guest", "logged-in"].includes(foldName(name)));
  const fields = recordOf(settings.fields.yakibiki, ["acls", "roles"], "setting", report);
  const reader = new YakibikiSettingsReader(input, names);
  const named = reader.acls(fields.acls);
  const roles = reader.roles(fields.roles);
  const acls = new Map<Page | undefined, YakibikiAcl>(pages.map((page) => [page, aclOf(page, named, input)]));

  const guardsUnder = memoize((acl: YakibikiAcl) => compileYakibiki(roles, acl));
  const withOwner = memoize((owner: Rule) => memoize((guard: Guard) => withFirst([owner], guard)));
  const delegatedTo = (role: YakibikiRole): Delegation => ({
    guard: ruleSet([...roles.system, ...roles[role]]),
    holder: `someone with the role \`${role}\``,
  });
  return {
    names,
    groups,
    admins: roles.system,
    delegations: {
      groups: delegatedTo("group"),
      setting: (key) => (key === "acls" ? delegatedTo("acl") : key === "roles" ? delegatedTo("system") : null),
    },
    folderGuard: () => null,
    guard(name, right, owners) {
      const page = index.get(name);
      const guard = guardsUnder(acls.get(page) ?? NO_ACL)(right);
      const owner = page && right !== "create" ? owners.get(page) : undefined;
      return owner ? withOwner(owner)(guard) : guard;
    },
    hasOwnRules: (page) => page.acl !== undefined,
  };
}

function aclOf(page: Page, named: ReadonlyMap<string, YakibikiAcl>, { report, malformed }: EngineInput): YakibikiAcl {
  const { acl: field } = page;
  const define = "name an ACL that is defined under `yakibiki.acls` in gatefold.yml";
  if (!field) {
    const cause = "this page has no `acl`, so only its owner and the system role may read it";
    if (!page.draft) malformed(startOf(page.file), "missing-acl", cause, `in its front matter, ${define}`);
    return NO_ACL;
  }
  if (field.value.kind !== "text") {
    if (hasValue(field, report)) reportWrongType(field, "the name of an ACL", "Team", report);
    return NO_ACL;
  }
  const name = field.value.text.trim();
  const acl = named.get(foldName(name));
  if (acl) return acl;
  malformed(field.at, "unknown-acl", `there is no ACL called ${quote(name)}`, didYouMean(name, named.keys(), define));
  return withNoEntries({ at: field.at, text: `acl: ${name}` });
}

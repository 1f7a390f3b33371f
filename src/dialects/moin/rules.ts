import type { Principal } from "../../acl/membership.js";
import { memoize } from "../../base/collections.js";
import type { Place } from "../../base/diagnostic.js";
import { startOf } from "../../base/diagnostic.js";
import { flagOf, hasValue, recordOf, reportWrongType, type Word } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { NO_DELEGATIONS } from "../../model/rules.js";
import type { EngineInput, EngineRules } from "../common/engine.js";
import { ExactNames, rejectReservedUsers } from "../common/engine-names.js";
import { placeInBody } from "../common/lines.js";
import { MoinAclReader } from "./acl-reader.js";
import { compileMoin, type MoinAcl } from "./compile.js";
import { matchGroupNames, readGroupPage } from "./groups.js";
import { aclLines, checkStrayAclLines } from "./header.js";
import { disabledAcl, MOIN_SETTINGS, readSiteAcls, readValidRights, SITE_ACLS } from "./settings.js";

const SPECIAL: ReadonlyMap<string, Principal> = new Map([
  ["All", "everyone"],
  ["Known", "signed-in"],
  ["Trusted", "trusted"],
]);

export function readMoinRules(input: EngineInput): EngineRules {
  const { settings, users, pages, index, report } = input;
  const fields = recordOf(settings.fields.moin, MOIN_SETTINGS, "setting", report);
  const groupNames = matchGroupNames(
    fields.page_group_regex,
    [...pages, ...users].map(({ name }) => name),
    report,
  );
  const groupPages = pages.filter(({ name }) => groupNames.has(name));
  const names = new ExactNames(input, {
    groups: groupPages.map(({ name, file }) => ({ name, at: startOf(file) })),
    special: SPECIAL,
    isGroupName: (name) => groupNames.has(name),
    whereGroupsAre: "as a page whose name matches `page_group_regex`",
  });
  rejectReservedUsers(input, (name) => name === "Default");

  const valid = readValidRights(fields.acl_rights_valid, input);
  const reader = new MoinAclReader(input, names, valid.rights);
  const { defaults, ...beforeAndAfter } = readSiteAcls(fields, reader, report);
  const acls = new Map<Page, MoinAcl>();
  for (const page of pages) {
    checkStrayAclLines(page, input);
    const acl = readPageAcl(page, reader, defaults, input);
    if (acl) acls.set(page, acl);
  }

  const disabled = flagOf(fields.acl_enabled, report) === false ? fields.acl_enabled : undefined;
  if (disabled) {
    const site = SITE_ACLS.flatMap((key) => fields[key] ?? []).filter(({ value }) => "text" in value && value.text);
    for (const { at } of [...site, ...[...acls.values()].map(({ origin }) => origin)]) {
      const cause = "this ACL has no effect, because `acl_enabled` is false";
      report.error(at ?? disabled.at, "acl-disabled", cause, "remove it, or remove `acl_enabled` from gatefold.yml");
    }
  }

  const fallback = disabled ? disabledAcl(disabled) : defaults;
  const hierarchic = flagOf(fields.acl_hierarchic, report) ?? false;
  const ownAcl = (page: Page | undefined): MoinAcl | undefined => {
    const acl = page && acls.get(page);
    return hierarchic && acl?.entries.length === 0 ? undefined : acl;
  };
  const guardsUnder = memoize((acl: MoinAcl) => compileMoin({ ...beforeAndAfter, valid }, acl));
  return {
    names: names.native,
    admins: [],
    groups: groupPages.map((page) => readGroupPage(page, names, input)),
    guard(name, right) {
      const candidates = hierarchic ? index.lineage(name) : [index.get(name)];
      return guardsUnder(candidates.map(ownAcl).find((acl) => acl) ?? fallback)(right);
    },
    hasOwnRules: (page) => ownAcl(page) !== undefined,
    folderGuard: () => null,
    delegations: NO_DELEGATIONS,
  };
}

function readPageAcl(page: Page, reader: MoinAclReader, defaults: MoinAcl, input: EngineInput): MoinAcl | undefined {
  const { report, malformed } = input;
  const lines: Word[] = aclLines(page.body).map(({ index, acl }) => ({ text: acl, at: placeInBody(page, index) }));
  if (page.acl && lines[0]) {
    report.error(lines[0].at, "two-forms", "this page has an `acl` in its front matter too", "keep one of the two");
  } else if (page.acl?.value.kind === "text") lines.push(page.acl.value);
  else if (page.acl && hasValue(page.acl, report)) {
    reportWrongType(page.acl, "text", '"SomeGroup:read,write All:"', report);
  }
  const at: Place | undefined = lines[0]?.at;
  if (!at) return undefined;
  for (const line of lines.filter(({ text }) => text.trim() === "")) {
    malformed(line.at, "empty-acl", "this ACL is empty", "write `All:` to admit nobody, or remove it");
  }
  const text = `${page.acl ? "acl:" : "#acl"} ${lines.map(({ text }) => text.trim()).join(" ")}`;
  return { entries: lines.flatMap((line) => reader.read(line, defaults.entries)), origin: { at, text } };
}

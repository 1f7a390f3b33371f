import { claimPrincipal, type Principal } from "../../acl/membership.js";
import { untimed } from "../../acl/timed.js";
import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { foldName, isEmailOrDomain } from "../../base/names.js";
import type { FilePath } from "../../base/paths.js";
import { baseName } from "../../base/paths.js";
import { fileField, listOf, mapOf, recordOf, type Word } from "../../model/fields.js";
import type { WikiGroup, WrittenClaim } from "../../model/people.js";
import type { RuleInput } from "../../model/rules.js";
import type { Source } from "../../model/source.js";
import { type Field, readYaml } from "../../model/yaml.js";
import { GroupEntries } from "./group-entries.js";
import { PrincipalNames } from "./principal-names.js";

export function groupNameOf(file: FilePath): string {
  return baseName(file)
    .replace(/\.ya?ml$/i, "")
    .normalize("NFC");
}

/** The names and the groups of a dialect whose groups are files in `_groups/`. */
export function readNamesAndGroups({ source, listing, settings, users, report }: RuleInput): {
  names: PrincipalNames;
  groups: WikiGroup[];
} {
  const groupNames = listing.group.map((file) => ({ name: groupNameOf(file), at: startOf(file) }));
  const names = new PrincipalNames(users, groupNames, report);
  return { names, groups: readGroups(source, listing.group, names, settings.timezone, report) };
}

export function readGroups(
  source: Source,
  files: readonly FilePath[],
  names: PrincipalNames,
  zone: string,
  report: Report,
): WikiGroup[] {
  const groups = files.map((file) => {
    const value = readYaml(source, file, report);
    const keys = ["members", "except", "emails", "claims", "owners"] as const;
    // A bare list can only be the members.
    const fields: Partial<Record<(typeof keys)[number], Field>> =
      value?.kind === "list"
        ? { members: { key: "members", at: value.at, value } }
        : recordOf(fileField(value, file, report), keys, "key", report);
    const claims = readClaims(fields.claims, report);

    const nameOrEmail = (word: Word): Principal | null =>
      word.text.includes("@") && !names.has(word.text) ? emailRule(word, report) : names.resolve(word);
    const entries = new GroupEntries(zone, report);
    const resolve = (field: Field | undefined): Principal[] => entries.inField(field, nameOrEmail);
    const emails = entries.inField(fields.emails, (word) => emailRule(word, report));
    return {
      name: groupNameOf(file),
      at: startOf(file),
      members: [...resolve(fields.members), ...emails, ...claims.map(({ who }) => who)],
      except: resolve(fields.except),
      owners: resolve(fields.owners),
      timedEntries: entries.timed,
      claims,
    };
  });
  reportParadoxes(groups, report);
  return groups;
}

/** `{provider: {claim: [values]}}`. A value may hold a comma, as a directory's group names do. */
function readClaims(field: Field | undefined, report: Report): WrittenClaim[] {
  return mapOf(field, report).flatMap((ofProvider) => {
    const provider = foldName(ofProvider.key);
    return mapOf(ofProvider, report).flatMap((claim) =>
      listOf(claim, report).map(({ text: value, at }) => ({
        who: claimPrincipal(provider, claim.key, value),
        provider,
        name: claim.key,
        value,
        at,
      })),
    );
  });
}

export function emailRule({ text, at }: Word, report: Report): Principal | null {
  if (isEmailOrDomain(text)) return `email:${foldName(text)}`;
  const cause = `${quote(text)} is neither an email address nor a whole domain`;
  report.error(at, "bad-email", cause, 'write it like "ana@example.com" or "*@example.com"');
  return null;
}

/** Cycles of members are harmless, but a group that leaves out its own members has no meaning. */
function reportParadoxes(groups: readonly WikiGroup[], report: Report): void {
  const byPrincipal = new Map(groups.map((group): [Principal, WikiGroup] => [`group:${group.name}`, group]));
  for (const group of groups) {
    const needed = new Set(group.except.map(untimed));
    for (const principal of needed) {
      const { members = [], except = [] } = byPrincipal.get(principal) ?? {};
      for (const next of [...members, ...except]) needed.add(untimed(next));
    }
    if (!needed.has(`group:${group.name}`)) continue;
    const cause = `who is left out of ${quote(group.name)} depends on who is in it`;
    report.error(
      group.at,
      "except-cycle",
      cause,
      "under `except`, name only groups that do not refer back to this one",
    );
  }
}

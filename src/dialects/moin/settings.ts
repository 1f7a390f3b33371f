import { byDesign } from "../../acl/compose.js";
import type { Principal } from "../../acl/membership.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/suggest.js";
import { namesOf, textOf } from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import type { EngineInput } from "../common/engine.js";
import type { MoinAclReader } from "./acl-reader.js";
import { MOIN_RIGHTS, type MoinAcl, type MoinEntry, type MoinSite } from "./compile.js";

export const SITE_ACLS = ["acl_rights_before", "acl_rights_default", "acl_rights_after"] as const;
export const MOIN_SETTINGS = [
  ...SITE_ACLS,
  "acl_hierarchic",
  "acl_enabled",
  "acl_rights_valid",
  "page_group_regex",
] as const;

export type MoinFields = Partial<Record<(typeof MOIN_SETTINGS)[number], Field>>;

const ALL_BUT_ADMIN = ["read", "write", "delete", "revert"];

const UNSET: MoinAcl = { entries: [], origin: byDesign("not set") };

const BUILT_IN_DEFAULT: MoinAcl = {
  entries: [
    builtInEntry("Trusted", "trusted", ALL_BUT_ADMIN),
    builtInEntry("Known", "signed-in", ["read"]),
    builtInEntry("All", "everyone", ["read"]),
  ],
  origin: byDesign("by default, acl_rights_default"),
};

function builtInEntry(name: string, who: Principal, rights: readonly string[]): MoinEntry {
  return { modifier: "", who, rights, origin: byDesign(`by default, ${name}:${rights.join()}`) };
}

/** What is in force everywhere under `acl_enabled: false`. */
export function disabledAcl({ at }: Field): MoinAcl {
  const origin = { at, text: "acl_enabled: false" };
  return { entries: [{ modifier: "", who: "everyone", rights: ALL_BUT_ADMIN, origin }], origin };
}

export function readValidRights(field: Field | undefined, { report, malformed }: EngineInput): MoinSite["valid"] {
  if (!field) return { rights: MOIN_RIGHTS, origin: byDesign("by default, every right is valid") };
  const words = namesOf(field, report);
  for (const { text, at } of words.filter(({ text }) => !MOIN_RIGHTS.some((right) => right === text))) {
    const fix = didYouMean(text, MOIN_RIGHTS, `use only: ${MOIN_RIGHTS.join(", ")}`);
    malformed(at, "unknown-right", `no action asks for the right ${quote(text)}`, fix);
  }
  const rights = words.map(({ text }) => text);
  return { rights, origin: { at: field.at, text: `acl_rights_valid: [${rights.join(", ")}]` } };
}

export function readSiteAcls(
  fields: MoinFields,
  reader: MoinAclReader,
  report: Report,
): { before: MoinAcl; defaults: MoinAcl; after: MoinAcl } {
  const read = (field: Field | undefined, defaults: MoinAcl | null): MoinAcl | undefined => {
    const text = textOf(field, report);
    if (!field || text === undefined) return undefined;
    const entries = reader.read({ text, at: field.value.at }, defaults?.entries ?? null);
    return { entries, origin: { at: field.at, text: `${field.key}: ${text.trim() || '""'}` } };
  };
  const defaults = read(fields.acl_rights_default, null) ?? BUILT_IN_DEFAULT;
  return {
    before: read(fields.acl_rights_before, defaults) ?? UNSET,
    defaults,
    after: read(fields.acl_rights_after, defaults) ?? UNSET,
  };
}

import type { Rule } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import {
  choiceOf,
  hasValue,
  mapOf,
  namesOf,
  recordOf,
  reportRepeat,
  reportWrongType,
  textOf,
  type Word,
} from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import type { EngineInput } from "../common/engine.js";
import { resolveInAnyCase } from "../common/engine-names.js";
import type { PrincipalNames } from "../common/principal-names.js";
import {
  LEVELS,
  POLICIES,
  ROLES,
  type Roles,
  type YakibikiAcl,
  type YakibikiEntry,
  type YakibikiRole,
} from "./compile.js";

/** Reads the named ACLs and the roles under `yakibiki` in gatefold.yml. */
export class YakibikiSettingsReader {
  constructor(
    private readonly input: EngineInput,
    private readonly names: PrincipalNames,
  ) {}

  /** By folded name. */
  acls(field: Field | undefined): Map<string, YakibikiAcl> {
    const acls = new Map<string, YakibikiAcl>();
    for (const named of mapOf(field, this.input.report)) {
      const earlier = acls.get(foldName(named.key))?.origin.at;
      if (earlier) reportRepeat(named, earlier, this.input.report);
      else acls.set(foldName(named.key), this.#acl(named));
    }
    return acls;
  }

  roles(field: Field | undefined): Roles {
    const { report } = this.input;
    const roles: Record<YakibikiRole, Rule[]> = { system: [], acl: [], group: [], new: [] };
    for (const holder of mapOf(field, report)) {
      const who = this.#principal("user", { text: holder.key, at: holder.at });
      const words = namesOf(holder, report);
      const text = `${holder.key}: [${words.map((word) => word.text).join(", ")}]`;
      for (const word of words) {
        const role = choiceOf({ key: "role", at: word.at, value: { kind: "text", ...word } }, ROLES, report);
        if (role && who) roles[role].push({ who, allow: true, origin: { at: word.at, text } });
      }
    }
    return roles;
  }

  #acl(named: Field): YakibikiAcl {
    const { report } = this.input;
    const fields = this.#requiredFields(named, ["policy", "entries"], "{policy: positive, entries: []}");
    const policy = choiceOf(fields.policy, POLICIES, report) ?? "negative";
    const list = fields.entries && hasValue(fields.entries, report) ? fields.entries : undefined;
    if (list && list.value.kind !== "list") reportWrongType(list, "a list", "[{who: logged-in, level: read}]", report);
    const items = list?.value.kind === "list" ? list.value.items : [];
    return {
      policy,
      entries: items.flatMap((value) => this.#entry({ key: "entry", at: value.at, value }, named.key) ?? []),
      origin: { at: named.at, text: `${named.key}: policy ${policy}` },
    };
  }

  #entry(field: Field, acl: string): YakibikiEntry | null {
    const { report } = this.input;
    const fields = this.#requiredFields(field, ["who", "level"], "{who: logged-in, level: read}");
    const text = textOf(fields.who, report)?.trim();
    const who = fields.who && text !== undefined ? this.#who({ text, at: fields.who.at }) : null;
    const level = choiceOf(fields.level, LEVELS, report);
    return who && level
      ? { who, level, origin: { at: field.at, text: `${acl}: {who: ${text}, level: ${level}}` } }
      : null;
  }

  #who({ text, at }: Word): Principal | null {
    if (foldName(text) === "guest") return "anonymous";
    if (foldName(text) === "logged-in") return "signed-in";
    const [, kind, name = ""] = /^(user|group):(.+)$/is.exec(text) ?? [];
    if (kind) return this.#principal(kind.toLowerCase(), { text: name.trim(), at });
    const fix = 'write guest, logged-in, "user:NAME" or "group:NAME"';
    this.input.report.error(at, "unknown-value", `"who" cannot be ${quote(text)}`, fix);
    return null;
  }

  #principal(kind: string, word: Word): Principal | null {
    const who = resolveInAnyCase(this.names, word, this.input.malformed);
    if (!who || who.startsWith(`${kind}:`)) return who;
    const cause = `${quote(word.text)} is a ${kind === "user" ? "group" : "user"}, not a ${kind}`;
    this.input.malformed(word.at, "unknown-principal", cause, `name a ${kind} here`);
    return null;
  }

  /** A map in which every key is required. */
  #requiredFields<Key extends string>(
    field: Field,
    keys: readonly Key[],
    example: string,
  ): Partial<Record<Key, Field>> {
    const { report } = this.input;
    const fields = recordOf(field, keys, "key", report);
    for (const key of field.value.kind === "map" ? keys.filter((key) => !fields[key]) : []) {
      report.error(field.at, "no-value", `${quote(key)} is missing`, `write it like \`${example}\``);
    }
    return fields;
  }
}

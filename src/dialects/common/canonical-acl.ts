import { foldName } from "../../base/names.js";
import type { Dialect } from "../../model/dialect.js";
import type { Value } from "../../model/yaml.js";

/** For an ACL in front matter, where the order of keys and items means nothing. `ofText` normalises a string. */
export function canonicalYamlAcl(
  ofText: (text: string) => string = (text) => JSON.stringify(text.trim()),
): Dialect["canonicalAcl"] {
  const canonical = (value: Value): string => {
    if (value.kind === "empty") return "~";
    if (value.kind === "text") return ofText(value.text);
    if (value.kind === "list") return value.items.map(canonical).sort().join() || "nobody";
    const fields = value.fields.map((field) => `${foldName(field.key)}:${canonical(field.value)}`);
    return `{${fields.sort().join(";")}}`;
  };
  return ({ acl }) => (acl ? canonical(acl.value) : "");
}

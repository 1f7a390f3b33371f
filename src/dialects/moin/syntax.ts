import { required } from "../../base/invariant.js";
export type Modifier = "" | "+" | "-";

/** One token of a MoinMoin ACL. `text` is the token as written. */
export type MoinToken = { readonly text: string } & (
  | { readonly kind: "default" }
  | {
      readonly kind: "entry";
      readonly modifier: Modifier;
      readonly names: readonly string[];
      readonly rights: readonly string[];
    }
  | { readonly kind: "leftover" }
);

/** Splits an ACL as the engine does: names are not trimmed, and run across blanks to the next colon. */
export function parseMoinAcl(acl: string): MoinToken[] {
  const whole = acl.trim();
  const next = /([+-]?)(?:(Default)(?: |$)|([^:]*):([^ ]*)\s*|.*)/sy;
  const tokens: MoinToken[] = [];
  while (next.lastIndex < whole.length) {
    const [taken, sign, isDefault, names, rights = ""] = required(next.exec(whole), "the next token");
    const text = taken.trimEnd();
    const modifier = sign === "+" || sign === "-" ? sign : "";
    if (isDefault) tokens.push({ kind: "default", text });
    else if (names === undefined) tokens.push({ kind: "leftover", text });
    else tokens.push({ kind: "entry", text, modifier, names: splitAtCommas(names), rights: splitAtCommas(rights) });
  }
  return tokens;
}

function splitAtCommas(text: string): string[] {
  return text === "" ? [] : text.split(",");
}

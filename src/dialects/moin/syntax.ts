export type Modifier = "" | "+" | "-";

/** One stretch of a MoinMoin ACL. `text` is the stretch as written. */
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
    const [taken = "", sign, isDefault, names, rights = ""] = next.exec(whole) ?? [];
    const text = taken.trimEnd();
    const modifier = sign === "+" || sign === "-" ? sign : "";
    if (isDefault) tokens.push({ kind: "default", text });
    else if (names === undefined) tokens.push({ kind: "leftover", text });
    else tokens.push({ kind: "entry", text, modifier, names: atCommas(names), rights: atCommas(rights) });
  }
  return tokens;
}

function atCommas(text: string): string[] {
  return text === "" ? [] : text.split(",");
}

import { foldName, isEmail } from "../../../src/base/names.js";
import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { plainName } from "../plain-name.js";
import { SignInFailure } from "./failure.js";

/** Room for thousands of groups, and well inside a row of the Durable Object. */
const MAX_CHARACTERS = 256 * 1024;

/** What a provider says of a visitor. */
export type Profile = {
  /** Their stable id there. */
  readonly subject: string;
  readonly name: string;
  /** Folded. The provider vouches for these. */
  readonly emails: readonly string[];
  /** Folded. These can count against someone, but never for them. */
  readonly unverified: readonly string[];
  /** Only those with a name that some group uses. */
  readonly claims: readonly (readonly [name: string, values: readonly string[]])[];
};

/** The same, as it came, before any check. */
type RawProfile = {
  readonly subject: unknown;
  readonly name: unknown;
  readonly emails: readonly unknown[];
  readonly unverified: readonly unknown[];
  claim(name: string): unknown;
};

export function claimNames({ claims }: ProviderEntry): string[] {
  return [...new Set(claims.map(([name]) => name))];
}

/** Checks what a provider said, once, where it comes in. */
export function profileOf(provider: ProviderEntry, raw: RawProfile): Profile {
  const { subject, name } = raw;
  if (typeof subject !== "string" || !/^[^\p{Cc}]{1,255}$/u.test(subject)) {
    throw new SignInFailure("invalid", "the visitor has no id");
  }
  const profile: Profile = {
    subject,
    name: plainName(name),
    emails: addresses(raw.emails),
    unverified: addresses(raw.unverified),
    claims: claimNames(provider).map((claim) => [claim, valuesOf(raw.claim(claim))]),
  };
  if (JSON.stringify(profile).length > MAX_CHARACTERS) throw new SignInFailure("too-many-groups");
  return profile;
}

function addresses(values: readonly unknown[]): string[] {
  const texts = values.flatMap((value) => (typeof value === "string" && value.length <= 254 ? value : []));
  // Folding turns the Kelvin sign into a plain k, and so would make a look-alike address the real one.
  const staysNonAscii = (text: string): boolean =>
    (text.match(/\P{ASCII}/gu) ?? []).every((one) => /\P{ASCII}/u.test(foldName(one)));
  return [
    ...new Set(texts.filter((text) => isEmail(text) && !/\p{C}/u.test(text) && staysNonAscii(text)).map(foldName)),
  ];
}

/** A claim of another shape fails the sign-in: taken as empty, it would lift a `deny` that names one of its groups. */
function valuesOf(claim: unknown): string[] {
  return [claim ?? []].flat().map((value: unknown) => {
    if (typeof value === "object") throw new SignInFailure("invalid", "a claim is neither text nor a list of texts");
    return String(value).normalize("NFC");
  });
}

/** One field of some JSON, whatever its shape turns out to be. */
export function fieldOf(json: unknown, ...path: string[]): unknown {
  return path.reduce(
    (value, key) => (value instanceof Object && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined),
    json,
  );
}

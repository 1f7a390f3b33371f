import type { Claim, Identity } from "../acl/membership.js";

const KEY = "Gatefold-Person: ";
const RESTORES_KEY = "Gatefold-Restores: ";
/** Markers such as `[skip ci]`. A git host would not deploy a commit that has one, even if it restricts a page. */
const SKIPS_CI = /\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi;

/** Adds a trailer that names whom the editor's account acts for. Only the last line counts, so no message can forge it. */
export function withPerson(message: string, person: Committer): string {
  const named = person && {
    name: person.name,
    emails: person.emails,
    claims: person.claims ?? [],
    trusted: person.trusted,
  };
  return `${message.replace(SKIPS_CI, "($1)").trimEnd()}\n\n${KEY}${JSON.stringify(named)}\n`;
}

/** Undefined if the message names nobody. Anyone can write such a line: believe it only from the editor's account. */
export function personIn(message: string): Committer | undefined {
  const line = message.trimEnd().split("\n").at(-1) ?? "";
  if (!line.startsWith(KEY)) return undefined;
  let named: unknown;
  try {
    named = JSON.parse(line.slice(KEY.length));
  } catch {
    return undefined;
  }
  if (named === null) return null;
  if (typeof named !== "object" || !("name" in named)) return undefined;
  const { name, emails = [], claims = [], trusted = false }: Record<string, unknown> = named;
  const areEmails = Array.isArray(emails) && emails.every((each) => typeof each === "string" && each.includes("@"));
  const areClaims =
    Array.isArray(claims) &&
    claims.every((each): each is Claim => typeof each === "string" && each.startsWith("claim:"));
  const isPerson = (name === null || typeof name === "string") && typeof trusted === "boolean";
  return isPerson && areEmails && areClaims ? { name, emails, claims, trusted } : undefined;
}

/** Names the commit from which a change brings files back. */
export function withRestored(message: string, commit: string): string {
  return `${message}\n\n${RESTORES_KEY}${commit}`;
}

/** The commits that a message names so. Its first line does not count, since anyone in the browser can type that. */
export function restoredIn(message: string): string[] {
  return Array.from(
    message.matchAll(new RegExp(`\n${RESTORES_KEY}([\\da-f]{7,64})$`, "gm")),
    ([, commit = ""]) => commit,
  );
}

/** Who makes a change: a listed user, someone whom a provider vouches for, or null for the anonymous visitor. */
export type Committer = Identity | null;

// Terms that the index holds besides the words. Each starts with a sign that no word does.
import { foldPath } from "../base/paths.js";
import { tagKey } from "../base/url.js";
import { shortestPrefix } from "./terms.js";

/** The start of a heading's word, where it is too short for a search by prefix. */
export function startTerm(letters: string): string {
  return `^${letters}`;
}

export function startTermsOf(term: string): string[] {
  return Array.from({ length: Math.min(term.length, shortestPrefix(term) - 1) }, (_, last) =>
    startTerm(term.slice(0, last + 1)),
  );
}

/** A stop word in a heading. It tells "Sign in" from "Sign out" without a walk through every "in" of the wiki. */
export function headingStopTerm(term: string): string {
  return `=${term}`;
}

/** Every label starts so. They thus share a bucket, and any number of filters takes one read. */
export const LABEL = "///";
export const LABEL_KINDS = { folders: `${LABEL}f`, tags: `${LABEL}t` } as const;

export type LabelKind = keyof typeof LABEL_KINDS;

/** How a folder or a tag is compared. */
export function labelKey(kind: LabelKind, typed: string): string {
  return kind === "tags" ? tagKey(typed.replace(/^#/, "")) : foldPath(typed).replace(/^\/+/, "").replace(/\/$/, "");
}

/** What lies in the folder `a/b` also lies in `a`, and so it is with tags. */
export function labelsOf(kind: LabelKind, typed: string): string[] {
  const steps = labelKey(kind, typed).split("/").filter(Boolean);
  return steps.map((_, last) => LABEL_KINDS[kind] + steps.slice(0, last + 1).join("/"));
}

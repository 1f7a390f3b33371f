import { someOf } from "../../base/plain-text.js";

const TEXTS = {
  uncommitted: "It is in no commit, so today's rules are taken for the whole time",
  "no-history":
    "Earlier rules cannot be read on this host, so today's are taken for the whole time; `gatefold readers` has them",
  "shallow-clone": "This clone lacks the oldest commits; `git fetch --unshallow` gets them",
  "broken-commit": "These commits have errors in their rules or cannot be read, and count for nothing",
  "unknown-revision": "These revisions were served, but cannot be read in this clone",
  "uncommitted-build": "Files that were not committed were served too, and their rules are not known",
  "no-trail": "There is no audit trail here to say who did read it; give --state or --url",
  "short-trail": "The audit trail does not go back that far",
  "reads-off": "Reads were not recorded while `audit.reads` was off",
  "reads-dropped": "Some reads may be missing, since the trail reached its daily limit",
  "public-reads": "Reads are not recorded while it is public",
} as const;

const DETAILS_SHOWN = 5;

export type Caveat = { readonly code: keyof typeof TEXTS; readonly text: string };

/** Collects what an answer may lack, each kind once. */
export class Caveats {
  readonly #details = new Map<Caveat["code"], string[]>();

  add(code: Caveat["code"], detail?: string): void {
    this.#details.set(code, (this.#details.get(code) ?? []).concat(detail ?? []));
  }

  get all(): Caveat[] {
    return Array.from(this.#details, ([code, details]) => ({
      code,
      text: `${TEXTS[code]}${details.length > 0 ? `: ${someOf(details, DETAILS_SHOWN)}` : ""}.`,
    }));
  }
}

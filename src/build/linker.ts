import { allOf, anyOf, type Guard, not, type Place } from "../acl/guard.js";
import { EVERYONE, GuardTable } from "../acl/guard-table.js";
import type { Reference } from "../markdown/document.js";
import { escapeHtml } from "../markdown/escape.js";
import { fragmentOf, type Target, Targets } from "../markdown/targets.js";
import { quote, type Report } from "../wiki/diagnostic.js";
import type { Page } from "../wiki/page.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { Segment } from "./segments.js";

/** A stretch of a page that has one set of readers. */
export type Passage = { readonly page: Page; readonly readers: Guard };

/** A candidate, and which of a passage's readers the reference leads there. Null is all of them. */
type Choice = { readonly target: Target; readonly when: Guard | null };

/** Resolves references for every possible visitor at once, and learns from them who may fetch each file. */
export class Linker {
  readonly #targets: Targets;
  readonly #guards = new GuardTable();
  readonly #filePlaces = new Map<string, Guard>();
  readonly #referrers = new Map<string, Set<Guard>>();
  readonly #shutOut = new Map<number, string | undefined>();

  constructor(
    private readonly wiki: WikiModel,
    private readonly report: Report,
  ) {
    const targets: Target[] = [
      ...wiki.pages.filter(({ role }) => role === "page").map(({ name }): Target => ({ kind: "page", path: name })),
      ...wiki.listing.attachment.map((path): Target => ({ kind: "file", path })),
    ];
    this.#targets = new Targets(targets, wiki.settings.links, wiki.settings.basePath);
  }

  /** The attributes that stand in the reference's start tag. */
  link(reference: Reference, passage: Passage): Segment[] {
    const attribute = (url: string): string => ` ${reference.attribute}="${escapeHtml(url)}"`;
    if (reference.target === "") return [attribute(fragmentOf(reference, "page") || "#")];
    const asTyped = attribute(this.#targets.urlAsTyped(reference, passage.page.name));
    if (reference.target === "/" || reference.target.startsWith("/-/")) return [asTyped];

    const at = { file: passage.page.file, line: passage.page.bodyLine + reference.line };
    const { choices, otherwise } = this.resolve(reference, passage, at);
    const guarded = (when: Guard | null, html: string): Segment => (when ? { guard: when, html } : html);
    const segments = choices.map(({ target, when }) =>
      guarded(when, attribute(this.#targets.urlOf(target, reference))),
    );
    return otherwise === undefined ? segments : [...segments, guarded(otherwise, `${asTyped} class="missing"`)];
  }

  /** `otherwise` is who finds no candidate: null for all of the passage's readers, undefined for none of them. */
  resolve(reference: Reference, passage: Passage, at: Place): { choices: Choice[]; otherwise?: Guard | null } {
    const candidates = this.#targets.candidates(reference, passage.page.name);
    if (candidates.length === 0) {
      const cause = `there is no page or file called ${quote(reference.target)}`;
      this.report.warn(at, "broken-link", cause, "correct the link, or add what it points to");
    }
    const choices: Choice[] = [];
    const earlier = new Map<number, Guard>();
    const missedEarlier = (): Guard[] => (earlier.size === 0 ? [] : [not(anyOf(earlier.values()))]);
    for (const target of candidates) {
      const guard = target.kind === "page" ? this.wiki.rules.guard(target.path, "read") : this.#placeOf(target.path);
      const number = this.#guards.add(guard);
      if (earlier.has(number)) continue;
      if (target.kind === "file") this.#refer(target.path, allOf([passage.readers, ...missedEarlier()]), at);
      const admitsAllReaders = number === EVERYONE || number === this.#guards.add(passage.readers);
      const conditions = admitsAllReaders ? missedEarlier() : [...missedEarlier(), guard];
      choices.push({ target, when: conditions.length === 0 ? null : allOf(conditions) });
      if (admitsAllReaders) return { choices };
      earlier.set(number, guard);
    }
    return { choices, otherwise: missedEarlier()[0] ?? null };
  }

  /** Each file that something refers to, and who may fetch it. */
  attachments(): Map<string, Guard> {
    return new Map([...this.#referrers].map(([path, from]) => [path, allOf([anyOf(from), this.#placeOf(path)])]));
  }

  #placeOf(path: string): Guard {
    const place = this.#filePlaces.get(path) ?? this.wiki.rules.filePlace(path);
    this.#filePlaces.set(path, place);
    return place;
  }

  #refer(path: string, readers: Guard, at: Place): void {
    this.#referrers.set(path, (this.#referrers.get(path) ?? new Set()).add(readers));
    const refused = allOf([readers, not(this.#placeOf(path))]);
    const number = this.#guards.add(refused);
    if (!this.#shutOut.has(number))
      this.#shutOut.set(number, this.wiki.rules.directory.findVisitor(refused)?.description);
    const who = this.#shutOut.get(number);
    if (who === undefined) return;
    const cause = `${who} may read this page but not ${quote(path)}, which the rules of its place restrict`;
    const fix = "to share the file, move it to a folder that these readers may read, or name it under `paths`";
    this.report.warn(at, "refused-attachment", cause, fix);
  }
}

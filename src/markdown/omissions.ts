/** Something that an author wrote and the page does not show. */
export type Omission = {
  /**
   * `element`: with its content. `tag`: an element whose content stays. `address`: named by its scheme.
   * `player`: a link takes its place, and it is named by its host.
   */
  readonly kind: "element" | "tag" | "attribute" | "address" | "player";
  readonly name: string;
  /** The line in the file. */
  readonly line: number;
};

/** Past this many kinds, a page needs mending as a whole, and more warnings would not help. */
export const MAX_OMISSIONS = 20;

/** Keeps the first omission of each kind and name. */
export class Omissions {
  readonly #found = new Map<string, Omission>();

  /** For callers to whom finding the line is work. */
  wants({ kind, name }: Pick<Omission, "kind" | "name">): boolean {
    return this.#found.size < MAX_OMISSIONS && !this.#found.has(`${kind} ${name}`);
  }

  add(omission: Omission): void {
    if (this.wants(omission)) this.#found.set(`${omission.kind} ${omission.name}`, omission);
  }

  get all(): Omission[] {
    return [...this.#found.values()];
  }
}

/** A link or image that points into the wiki. Where it leads depends on the visitor, so it is resolved later. */
export type Reference = {
  readonly attribute: "href" | "src";
  /** `[[wiki]]` targets are names; the others are relative URLs. */
  readonly syntax: "wiki" | "url";
  /** Decoded; "" for the page itself. */
  readonly target: string;
  readonly fragment: string;
  /** Counted from 0 at the body's first line. */
  readonly line: number;
};

/** Safe HTML, with a gap inside the start tag of each link or image. It depends on the page's own text alone. */
export type Rendered = {
  readonly pieces: readonly (string | Reference)[];
};

/** The text is past a stated limit. */
export class TooComplex extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

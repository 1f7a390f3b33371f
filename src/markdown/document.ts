import type { Omission } from "./omissions.js";
import type { TexMacros } from "./tex-macros.js";

/** A link or image that points into the wiki. Where it leads depends on the visitor, so it is resolved later. */
export type Reference = {
  readonly attribute: "href" | "src";
  /** `[[wiki]]` targets are names; the others are relative URLs. */
  readonly syntax: "wiki" | "url";
  /** Decoded; "" for the page itself. */
  readonly target: string;
  readonly fragment: string;
  /** All of a wiki link that has a `#` after its name, which may yet be part of that name. */
  readonly typed?: string;
  /** The headings above that of `fragment`, outermost first, as in `[[Manual#Boats#Care]]`. */
  readonly under?: readonly string[];
  /** The line in the file. */
  readonly line: number;
  /** An outside URL that may or may not be this wiki's own old one. It is kept if no candidate is found. */
  readonly outside?: string;
  /** A page of some GitHub wiki, whose address is `wiki`. `url` is kept unless this wiki is a clone of that one. */
  readonly onGithub?: { readonly wiki: string; readonly url: string };
  /** With its `?`. Only the worker's own routes keep it. */
  readonly query?: string;
  /** It stands inside another attribute, such as `srcset`, so only its URL is written. */
  readonly isBare?: true;
  /** It is the `src` of a picture that was given no width or height. */
  readonly isUnsized?: true;
  /** The form in which it is written, if the first release did not read that. `check` names what it alone publishes. */
  readonly newlyRead?: string;
};

/** What the element around an address adds to its reference. */
export type AddressUse = Pick<Reference, "isUnsized" | "newlyRead">;

/** A place in a passage's HTML that is filled once the wiki's other pages and its rules are known. */
export type Hole =
  | { readonly kind: "reference"; readonly reference: Reference }
  /** The title of the page that the visitor gets for a link, or else `label`. */
  | { readonly kind: "title"; readonly reference: Reference; readonly label: string }
  /** `alone` is whether it has a paragraph to itself. */
  | { readonly kind: "include"; readonly reference: Reference; readonly label: string; readonly alone: boolean }
  /** Another tool's include, by the key in its mark. `language` is set inside code. */
  | { readonly kind: "mark"; readonly key: string; readonly language?: string }
  /** `inParagraph` is whether it splits one. */
  | { readonly kind: "section"; readonly index: number; readonly inParagraph: boolean };

export type Piece = string | Hole;

/** A heading or a `^block`, and the lines of its passage that an include of it takes. */
export type AnchoredLines = { readonly id: string; readonly from: number; readonly to: number };

export type Heading = AnchoredLines & { readonly level: number; readonly text: string };

/** The heading that started a page, and is shown as its title. */
export type TitleHeading = { readonly text: string; readonly id: string };

export type LinkDefinitions = Readonly<Record<string, { title: string; href: string }>>;

/** One passage as safe HTML. It depends on no other page and on no rule. */
export type Rendered = {
  readonly pieces: readonly Piece[];
  readonly headings: readonly Heading[];
  /** It is among the `headings`, but of its HTML only anchors, links and pictures are left. */
  readonly title?: TitleHeading;
  /** Its `^blocks`, and its headings again under their other anchors. */
  readonly blocks: readonly AnchoredLines[];
  /** Every id and anchor name in it. */
  readonly anchors: readonly string[];
  readonly tags: readonly string[];
  readonly omissions: readonly Omission[];
  /** Those that hold at its end. */
  readonly macros: Readonly<TexMacros>;
  /** Those that it makes itself. */
  readonly definitions: LinkDefinitions;
};

/** The text is past a stated limit. */
export class TooComplex extends Error {}

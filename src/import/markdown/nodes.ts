import type { Html, Literal, Parent } from "mdast";
import { escapeHtml } from "../../base/html.js";
import type { Attributes } from "../markup-tree.js";

/** `[[Page]]` or `![[Page]]`, written as it is. */
export interface WikiLink extends Literal {
  type: "wikiLink";
}

/** A line of a MoinMoin group page, and what is nested below it. */
export interface Member extends Parent {
  type: "member";
  name: string;
}

declare module "mdast" {
  interface PhrasingContentMap {
    wikiLink: WikiLink;
  }
  interface BlockContentMap {
    member: Member;
  }
  interface RootContentMap {
    wikiLink: WikiLink;
    member: Member;
  }
  interface Data {
    /** The number of a piece of source that could not be converted. */
    unconverted?: number;
  }
}

export function rawHtml(value: string): Html {
  return { type: "html", value };
}

export function entity(character: string): string {
  return `&#${character.codePointAt(0)};`;
}

/** Text for raw HTML in a Markdown file. A backslash escapes nothing there, so Markdown's marks become entities too. */
export function htmlText(text: string): string {
  return escapeHtml(text).replace(/(?<=%)%|(?<=:):|!(?<=\[\s{0,9}!)|[`|]/g, entity);
}

/** With only the attributes that `kept` names. */
export function startTag(tag: string, attributes: Attributes, ...kept: string[]): string {
  const written = kept.flatMap((name) => {
    const value = attributes[name];
    return value || (name === "alt" && value === "") ? ` ${name}="${htmlText(value.replace(/\s+/g, " "))}"` : [];
  });
  return `<${tag}${written.join("")}>`;
}

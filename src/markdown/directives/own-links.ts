import { asAddress, type Finder, finderOf } from "./directive.js";

/** A relative address of a file or folder, in a link, a definition or an attribute. */
const ADDRESS =
  /(?<=\]\(<|\b(?:src|href)=")(?![\w+.-]+:|[/#@{])([^\n"<>#?]{1,500}(?:\.\w+|\/))(?=[">#?])|(?<=\]\(|^ {0,3}\[[^\]\n^]{1,100}\]: )(?![\w+.-]+:|[/#@{<])([^\s()#?]{1,500}(?:\.\w+|\/))(?=[\s)#?]|$)/gm;

/** Keeps the links of a file that is shown on another page. `fromTop` gives undefined for one that leaves the wiki. */
export function ownLinks(fromTop: (relative: string) => string | undefined): Finder {
  return finderOf(ADDRESS, "outside-code", ([quoted, bare]) => {
    const path = fromTop(quoted ?? bare ?? "");
    return path === undefined ? undefined : { kind: "text", text: asAddress(path) };
  });
}

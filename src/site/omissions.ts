import { type Place, quote, type Report } from "../base/diagnostic.js";
import { type Omission, Omissions } from "../markdown/omissions.js";
import { allPassages, type RenderedPassage } from "./passages.js";

const WORDING: Readonly<Record<Omission["kind"], (name: string) => [code: string, cause: string, fix: string]>> = {
  element: (name) => [
    "dropped-html",
    `the element ${quote(name)} is left out, with its content`,
    /^(svg|math)$/.test(name) ? "use a picture's file, or TeX" : "remove it; a wiki's styles and scripts go in _theme/",
  ],
  tag: (name) => [
    "dropped-html",
    `the tag ${quote(`<${name}>`)} is left out`,
    "remove it; if it is meant as text, put it in backticks",
  ],
  attribute: (name) => [
    "dropped-html",
    `the attribute ${quote(name)} is left out`,
    "remove it; a wiki's styles and scripts go in _theme/",
  ],
  address: (name) => [
    "dropped-address",
    `an address that starts with ${quote(name)} is left out`,
    "use an https address, or a file of the wiki",
  ],
  player: (name) => [
    "unlisted-embed",
    `this is shown as a link, since \`embeds\` does not list ${quote(name)}`,
    `to show it in the page, add ${name} to \`embeds\` in gatefold.yml`,
  ],
};

const BLOCK_ERRORS = /^(stray-block|unlisted-block|bad-section)$/;

/** Warns of what each page leaves out: once for each kind, where it is first found, unless a block there is refused. */
export function reportOmissions(tops: Iterable<RenderedPassage>, report: Report): void {
  const placeOf = ({ file, line }: Place): string => `${file}:${line}`;
  const refused = new Set(
    report.added.filter(({ severity, code }) => severity === "error" && BLOCK_ERRORS.test(code)).map(placeOf),
  );
  for (const top of tops) {
    const found = allPassages(top).flatMap(({ rendered }) => rendered.omissions);
    const firsts = new Omissions();
    for (const omission of found.sort((a, b) => a.line - b.line)) firsts.add(omission);
    for (const { kind, name, line } of firsts.all) {
      const at = { file: top.page.file, line };
      if (!refused.has(placeOf(at))) report.warn(at, ...WORDING[kind](name));
    }
  }
}

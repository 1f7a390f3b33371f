import type { Syntax } from "../syntax.js";

/** A path that has an extension, up to the link's end or title. It may hold a pair of brackets, as in `a (1).png`. */
const PATH =
  /(?<=\]\()(?!<)(?:[^()\n"]|\([^()\n"]{0,50}\)){1,300}?\.\w{2,5}(?:#[^()\n"]{0,200}?)?(?=\)| +"[^"\n]{0,500}"\))/y;

/** `![](my picture.png)`, which CommonMark leaves as text, and the parsers of MkDocs, Jekyll and GitBook do not. */
export const spacedAddresses: Syntax = {
  install(markdown) {
    const { helpers, utils } = markdown;
    markdown.helpers = {
      ...helpers,
      parseLinkDestination(text, start, end) {
        const usual = helpers.parseLinkDestination(text, start, end);
        if (usual.ok && text[usual.pos] !== " ") return usual;
        PATH.lastIndex = start;
        const [path] = PATH.exec(text) ?? [];
        const isPath = path !== undefined && start + path.length < end && !/ ['=]/.test(path);
        return isPath ? { ok: true, pos: start + path.length, str: utils.unescapeAll(path) } : usual;
      },
    };
  },
};

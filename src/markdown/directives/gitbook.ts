import { asAddress, finderOf, namedArguments } from "./directive.js";

export const reusedContent = finderOf(
  /\{%\s*include\s+["']([^"'\n]{1,500})["']\s*%\}/g,
  "outside-code",
  ([path = ""]) => ({
    kind: "include",
    path,
    base: path.startsWith("/") ? "pages" : "file",
    isDocument: true,
  }),
);

export const expressions = finderOf(
  /<code class="expression">((?:space|page)\.vars\.[\w-]+)<\/code>/g,
  "outside-code",
  ([name = ""]) => ({ kind: "value", names: [name] }),
);

/** `{% @maker/block … %}`, which a service draws. One that shows what lies at a `url` becomes a link to it. */
export const integrations = finderOf(
  /\{% (@[\w/-]{1,100})\s((?:(?!\{%|%\}).){0,10000})%\}/gs,
  "outside-code",
  ([typed = "", rest = ""]) => {
    const { url = "" } = namedArguments(rest);
    return /^https?:\/\/\S+$/.test(url) ? { kind: "text", text: `<${asAddress(url)}>` } : { kind: "expression", typed };
  },
);

/** `<i class="fa-star">:star:</i>` only decorates. */
export const icons = finderOf(/<i class="fa-[\w -]{1,80}"[^<>\n]{0,100}>:[\w-]{1,80}:<\/i>/g, "outside-code", () => ({
  kind: "text",
  text: "",
}));

/** A cell that refers to a page, as a card's target does, has the file's name for its text. */
export const pagesInCells = finderOf(
  /(<td><a href="[^"\n]{1,500}">[^<>\n]{1,200})\.md<\/a>/g,
  "outside-code",
  ([start]) => ({
    kind: "text",
    text: `${start}</a>`,
  }),
);

// One page in the smallest site of each tool, built in memory.
import { page } from "./files.js";
import { build } from "./pages.js";
import { siteFor } from "./tool-sites.js";

const UNSAFE = { "hugo.toml": 'contentDir = "docs"\nmarkup.goldmark.renderer.unsafe = true\n' };

/** A wiki whose page `Home` has this text, beside a picture `a.png`. With the tool "none" it is written for no other. */
export function buildFor(tool, text, { settings = "", head = "title: Home", files: others = {} } = {}) {
  const rules = `acl: {read: everyone}\n${settings}`;
  const folder = tool === "none" ? "" : "docs/";
  const files = { [`${folder}Home.md`]: page(head, text), [`${folder}a.png`]: "x", ...others };
  if (tool === "none") return build({ "gatefold.yml": rules, ...files });
  return build(siteFor(tool, { ...(tool === "hugo" && UNSAFE), ...files }, rules));
}

/** HTML in short: the labels of tabs as `[*A|B]`, a class as `div.tip`, and no line breaks. */
export function outlineOf(html) {
  return html
    .replace(/<form class="tab-labels".*?<\/form>/gs, (form) => {
      const labels = Array.from(
        form.matchAll(/<input[^>]*?( checked)?>([^<]*)/g),
        ([, checked, label]) => (checked ? "*" : "") + label,
      );
      return `[${labels.join("|")}]`;
    })
    .replace(
      /<div class="tab-title".*?<\/div>|<p class="only-label">.*?<\/p>| tabindex="0"|<span class="hljs[^>]*>|\n/g,
      "",
    )
    .replace(/ class="(?:callout callout-)?([\w-]+)"/g, ".$1")
    .replace(/ open=""/g, " open")
    .trim();
}

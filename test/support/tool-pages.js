// One page in the smallest site of each tool, built in memory.
import { build } from "./pages.js";

/** The folder of each tool's pages, and the files that mark it. */
const SITES = {
  mkdocs: ["docs/", { "mkdocs.yml": "site_name: Docs\n" }],
  docusaurus: ["docs/", { "docusaurus.config.js": "export default {};\n" }],
  vitepress: ["", { ".vitepress/config.js": "export default {};\n" }],
  gitbook: ["", { ".gitbook.yaml": "root: ./\n" }],
  jekyll: ["", { "_config.yml": "title: Docs\n" }],
  mdbook: ["src/", { "book.toml": "[book]\n", "src/SUMMARY.md": "- [Home](Home.md)\n" }],
  hugo: ["content/", { "hugo.toml": "[markup.goldmark.renderer]\nunsafe = true\n" }],
  "azure-devops": ["", { ".order": "Home\n" }],
};

/** A wiki whose page `Home` has this text, beside a picture `a.png`. With the tool "none" it is written for no other. */
export function buildFor(tool, text, { settings = "", head = "title: Home" } = {}) {
  const [folder, marks] = SITES[tool] ?? ["", {}];
  return build({
    ...marks,
    "gatefold.yml": `acl: {read: everyone}\n${tool in SITES ? `written_for: ${tool}\n` : ""}${settings}`,
    [`${folder}Home.md`]: `---\n${head}\n---\n${text}\n`,
    [`${folder}a.png`]: "x",
  });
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

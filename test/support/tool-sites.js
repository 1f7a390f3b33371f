// The smallest site of each tool. Its pages lie in docs/.

const summaryOf = (files) =>
  Object.keys(files)
    .filter((path) => /^docs\/[^_.].*\.md$/.test(path))
    .map((path) => `- [Page](${path.slice("docs/".length)})\n`)
    .join("");

const SITES = {
  mkdocs: () => ({ "mkdocs.yml": "site_name: Boats\nexclude_docs: _*.md\n" }),
  docusaurus: () => ({ "docusaurus.config.js": "export default {};\n" }),
  vitepress: () => ({ ".vitepress/config.js": 'export default { srcDir: "docs", srcExclude: ["**/_*.md"] };\n' }),
  gitbook: (files) => ({ ".gitbook.yaml": "root: ./docs\n", "docs/SUMMARY.md": summaryOf(files) }),
  jekyll: () => ({ "_config.yml": "source: docs\ntitle: Boats\n" }),
  mdbook: (files) => ({ "book.toml": '[book]\nsrc = "docs"\n', "docs/SUMMARY.md": summaryOf(files) }),
  "azure-devops": () => ({ "docs/.order": "Home\n" }),
  hugo: () => ({ "hugo.toml": 'contentDir = "docs"\n' }),
};

export const MACROS = { "mkdocs.yml": "site_name: Boats\nplugins: [macros]\nextra: {version: 1.2, token: quince}\n" };

/** Files in docs/ whose names start with `_` are not published. */
export function siteFor(tool, files, settings = "acl: {read: everyone}\n") {
  const site = tool === "azure-devops" ? "site: docs\n" : "";
  return { "gatefold.yml": `written_for: ${tool}\n${site}${settings}`, ...SITES[tool](files), ...files };
}

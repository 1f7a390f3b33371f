// Builds a site with the real MkDocs, mdBook or Hugo, and prints how its pages, titles and addresses differ from ours.
//
//   node test/generators/compare.js mkdocs|mdbook|hugo [FOLDER]
//
// The tool must be on PATH. Without a folder it takes the site in test/support/hiding-sites.js, which for MkDocs needs
// Material. It works on a copy, without the site's own theme, hooks, preprocessors and shortcodes.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostic, Report } from "../../dist/base/diagnostic.js";
import { draftKeyAt } from "../../dist/model/schedule.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { readWiki } from "../../dist/wiki/wiki.js";
import { temporaryFolder, writeFiles } from "../support/files.js";
import { HIDING_SITES } from "../support/hiding-sites.js";

const run = (cwd, program, args, env = {}) =>
  execFileSync(program, args, { cwd, env: { ...process.env, ...env }, encoding: "utf8", stdio: "pipe" });
const filesIn = (folder, pattern) => readdirSync(folder, { recursive: true }).filter((path) => pattern.test(path));
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, "utf8")));

const MKDOCS_SCRIPT = `
import json, tempfile
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.plugins import get_plugins
from mkdocs.utils.yaml import yaml_load
written = yaml_load(open("mkdocs.yml"))
installed = {name.split("/")[-1] for name in get_plugins()}
name_of = lambda plugin: plugin if isinstance(plugin, str) else next(iter(plugin))
config = load_config(theme="material", hooks=[], strict=False, extra={}, markdown_extensions=["attr_list"], site_dir=tempfile.mkdtemp(dir="."),
    plugins=[plugin for plugin in written.get("plugins", []) if name_of(plugin) in installed - {"social", "privacy"}])
pages = {}
config.plugins.events["post_page"].append(lambda output, page, config: pages.update({"/" + page.url: page.title}))
config.plugins.events["page_markdown"].append(lambda text, page, config, files: page.meta.update(template="main.html"))
config.plugins.on_startup(command="build", dirty=False)
build(config)
print(json.dumps(pages))`;

/** Each gives the title of each page, by its address. */
const BUILDERS = {
  mkdocs: (folder) => JSON.parse(run(folder, "python", ["-c", MKDOCS_SCRIPT])),

  mdbook(folder) {
    edit(
      join(folder, "book.toml"),
      (text) => `[book]\n${text.match(/^src\s*=.*/m) ?? ""}\n[build]\ncreate-missing = false\n`,
    );
    run(folder, "mdbook", ["build"]);
    const contents = readFileSync(join(folder, "book/toc.html"), "utf8");
    const links = contents.matchAll(/<a href="([^"]+)"[^>]*>(?:<strong.*?<\/strong> )?(.*?)<\/a>/g);
    return Object.fromEntries(Array.from(links, ([, href, title]) => [`/${href.replace(/^\.\//, "")}`, title]));
  },

  hugo(folder) {
    for (const path of filesIn(folder, /\.(md|html)$/))
      edit(join(folder, path), (text) => text.replace(/\{\{[<%]|%\}\}/g, ""));
    // Hugo refuses pages in HTML unless it is told otherwise.
    for (const path of filesIn(folder, /^content.*\.html$/))
      renameSync(join(folder, path), join(folder, path.replace(/html$/, "md")));
    for (const name of ["layouts", "go.mod", "i18n"]) rmSync(join(folder, name), { recursive: true, force: true });
    const settings = filesIn(folder, /^(hugo|config)\b.*\.(toml|ya?ml)$/).map((path) =>
      readFileSync(join(folder, path), "utf8"),
    );
    for (const [, theme] of settings.join("\n").matchAll(/\b(?:theme|path)\s*[:=]\s*\[?["']?(\w[\w./-]*)/g)) {
      mkdirSync(join(folder, "themes", theme), { recursive: true });
    }
    const layout =
      "{{ if .File }}{{ jsonify (slice (strings.TrimPrefix (urls.Parse site.BaseURL).Path .RelPermalink) .Title) | safeHTML }}{{ end }}";
    writeFiles({ "layouts/all.html": layout, "layouts/alias.html": " " }, folder);
    // A theme may define formats that the site asks for.
    const formats = '[outputFormats.llms]\nmediaType = "text/plain"\n[outputFormats.print]\nmediaType = "text/plain"\n';
    writeFiles({ "config/production/hugo.toml": formats }, folder);
    run(folder, "hugo", ["--destination", "built"], { HUGO_ENABLEGITINFO: "false" });
    const pages = filesIn(join(folder, "built"), /\.html$/).map((path) =>
      readFileSync(join(folder, "built", path), "utf8"),
    );
    return Object.fromEntries(
      pages
        .filter((text) => text.startsWith('["'))
        .map(JSON.parse)
        .map(([path, title]) => [`/${path}`, title]),
    );
  },
};

const [tool, site] = process.argv.slice(2);
const folder = site ? temporaryFolder() : writeFiles(HIDING_SITES[tool].files);
if (site) cpSync(site, folder, { recursive: true });
writeFiles({ "gatefold.yml": `acl: {read: everyone}\nwritten_for: ${tool}\n` }, folder);

const report = new Report();
const published = readWiki(folderSource(folder), report).pages.filter((page) => !draftKeyAt(page, Date.now()));
const ours = new Map(published.map(({ facts, title }) => [facts.addresses[0], title]));
for (const diagnostic of report.diagnostics) console.log(formatDiagnostic(diagnostic));

const asText = (html) =>
  html
    .replace(/<[^>]*>/g, "")
    .replace(
      /&(nbsp|amp|quot|lt|gt|#39);?/g,
      (_, name) => ({ nbsp: " ", amp: "&", quot: '"', lt: "<", gt: ">" })[name] ?? "'",
    )
    .replace(/\s+/g, " ")
    .trim();
const theirs = new Map(
  Object.entries(BUILDERS[tool](folder)).map(([address, title]) => [decodeURI(address), asText(title)]),
);
const differences = [...new Set([...ours.keys(), ...theirs.keys()])].sort().flatMap((address) => {
  const [our, their] = [ours, theirs].map((titles) => JSON.stringify(titles.get(address)) ?? "no page");
  // Hugo leaves a page with no `title` to its theme.
  return our === their || (their === '""' && ours.has(address)) ? [] : `${address}: ${our} here, ${their} in ${tool}`;
});
console.log(
  [...differences, `${ours.size} pages here, ${theirs.size} in ${tool}, ${differences.length} differences`].join("\n"),
);
process.exitCode = differences.length > 0 ? 1 : 0;

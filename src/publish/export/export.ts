import { pathToFileURL } from "node:url";
import { admits, type Guard } from "../../acl/guard.js";
import { ANONYMOUS } from "../../acl/user-directory.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import { html } from "../../base/html.js";
import { foldName } from "../../base/names.js";
import { foldersAbove, foldPath } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { pagePath, urlOf } from "../../base/url.js";
import { requireWhen } from "../../base/when.js";
import type { FetchPath, OpenSite } from "../../format/export-protocol.js";
import { framePolicy } from "../../format/frame-policy.js";
import { exportSeeds } from "../../format/routes.js";
import { whyNotEnabled } from "../../model/people.js";
import { isIn } from "../../model/placing.js";
import { aliasesOf } from "../../model/properties.js";
import { oldAddressesOf } from "../../site/old-addresses.js";
import type { PreparedSite } from "../../site/prepare.js";
import { packageFile } from "../../system/package-files.js";
import { AssetPacker } from "../asset-packer.js";
import { BatchCache } from "../batch/cache.js";
import { withoutBrokenMounts } from "../broken-mounts.js";
import { folderInput } from "../input.js";
import { type PipelineOptions, type RenderedSite, renderSite, storeSite } from "../pipeline.js";
import { crawl, type ExportedFiles } from "./crawl.js";
import { searchFiles } from "./search-files.js";

type ExportedSite = {
  readonly files: ExportedFiles;
  readonly pages: number;
  readonly attachments: number;
  readonly site: PreparedSite;
};

/** Large files of the theme, and the HTML of a page that needs each. */
const FILES_ON_DEMAND = { "mermaid.js": '<pre class="mermaid', "maths.woff2": "<math ", "Temml.woff2": "<math " };
const SECRET = "the keys of an export never leave the process";

/** The files of a static site that holds what one visitor may read, now or at the time `when`. */
export async function exportWiki(
  input: string,
  as: string,
  options: Pick<PipelineOptions, "address" | "progress"> & { readonly when?: string } = {},
): Promise<ExportedSite> {
  const site = await withoutBrokenMounts(folderInput(input), (from) =>
    renderSite(from, new BatchCache(SECRET), options),
  );
  const { wiki, theme } = site;
  const { basePath, origin } = wiki.settings;
  const time = options.when === undefined ? Date.now() : requireWhen(options.when, wiki.settings.timezone);
  const name = userCalled(as, site, time);
  const principals = wiki.rules.directory.principalsOf(name === null ? ANONYMOUS : { by: "name", name }, false, time);
  const reads = (guard: Guard): boolean => admits(guard, principals);
  const pages = site.listed.filter(({ passage }) => reads(passage.readers));
  const attachments = [...site.attachments].filter(([, guard]) => reads(guard)).map(([path]) => path.normalize("NFC"));

  const fetchPath = await openAs(site, name, time);
  const builtInPaths = [
    "",
    ...exportSeeds({ hasUrl: origin !== null }),
    ...[...theme.files.keys()].map((file) => `${theme.folder}/${file}`),
  ];
  const seeds = [
    ...[...builtInPaths, ...attachments.sort()].map((path) => urlOf(basePath, path)),
    ...pages.flatMap(({ page }) =>
      [page.name, `${page.name}.md`, ...aliasesOf(page), ...wiki.moveLog.earlierPathsOf(page.name)].map((path) =>
        urlOf(basePath, pagePath(path)),
      ),
    ),
    ...oldAddressesOf(
      wiki,
      pages.map(({ page }) => page),
    ).map((path) => urlOf(basePath, path)),
  ];
  const files = await crawl(fetchPath, basePath, seeds, (done, total) => options.progress?.("Exporting", done, total));
  const searched = pages.filter(({ page }) => isIn(page, "search"));
  for (const [path, content] of await searchFiles(site, searched, reads)) files.set(path, content);
  files.set("404.html", (await fetchPath(`${basePath}/-/404`)).bytes);
  for (const [file, mark] of Object.entries(FILES_ON_DEMAND)) {
    const isUsed = [...files.values()].some((content) => typeof content === "string" && content.includes(mark));
    if (!isUsed) files.delete(`${theme.folder}/${file}`);
  }
  if (wiki.settings.embeds.length > 0) limitFrames(files, wiki.settings.embeds);
  return { files: withoutClashes(files), pages: pages.length, attachments: attachments.length, site };
}

/** A static host sends no policy of ours, so each page states it. */
function limitFrames(files: ExportedFiles, hosts: readonly string[]): void {
  const policy = html`<meta http-equiv="Content-Security-Policy" content="${framePolicy(hosts)}">\n`.text;
  for (const [path, content] of files) {
    if (typeof content === "string" && path.endsWith(".html"))
      files.set(path, content.replace(/(?=<\/head>)/i, policy));
  }
}

/** Null for the anonymous visitor. */
function userCalled(typed: string, { wiki }: PreparedSite, time: number): string | null {
  const { directory } = wiki.rules;
  const user = directory.user(typed);
  const state = user && whyNotEnabled(user, time, wiki.settings.timezone);
  if (state) throw new CommandError(`${quote(user.name)} is ${state}`, "export as another user, or as anonymous");
  if (user || foldName(typed) === "anonymous") return user?.name ?? null;
  const names = ["anonymous", ...directory.users.map((each) => each.name)];
  throw new CommandError(
    `no user is called ${quote(typed)}`,
    didYouMean(typed, names, "name one from _users.yml, or anonymous"),
  );
}

/** Runs the worker's own code on the site, so that an export holds exactly what the visitor would be served. */
async function openAs(site: RenderedSite, user: string | null, time: number): Promise<FetchPath> {
  const assets = new Map<string, () => Iterable<Uint8Array>>();
  const packer = new AssetPacker(SECRET, (key, _length, chunks) => {
    const made = chunks();
    // An array is in memory by now, and is not made again for each request. A large file is not read until it is asked for.
    assets.set(key, Array.isArray(made) ? () => made : chunks);
  });
  const manifest = { ...storeSite(site, packer), revision: null, digest: "" };
  const { openSite }: { openSite: OpenSite } = await import(pathToFileURL(packageFile("dist/worker/export.js")).href);
  return openSite(manifest, assets, user, time);
}

/** Drops a redirect such as `Page.html` if a folder has the same name. */
function withoutClashes(files: ExportedFiles): ExportedFiles {
  const folders = new Set([...files.keys()].flatMap((path) => foldersAbove(foldPath(path))));
  return new Map([...files].filter(([path]) => !folders.has(foldPath(path))));
}

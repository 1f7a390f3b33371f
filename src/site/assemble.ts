import mime from "mime";
import { EVERYONE, GuardTable } from "../acl/guard-table.js";
import { memoize } from "../base/collections.js";
import { required } from "../base/invariant.js";
import type { FilePath, PathKey } from "../base/paths.js";
import { filePath, foldPath } from "../base/paths.js";
import { decodeOrKeep } from "../base/url.js";
import {
  MANIFEST_FORMAT,
  type Manifest,
  type PackedFile,
  type PackedPage,
  type PackedPolicy,
  packFile,
  packPage,
  packPolicy,
  type Span,
  VIEWS,
} from "../format/manifest.js";
import type { GitHistory } from "../model/git-history.js";
import type { Page } from "../model/page.js";
import { labelOf, listsWithout } from "../model/placing.js";
import { aliasesOf } from "../model/properties.js";
import type { Rules } from "../model/rules.js";
import { fileIn, fileOf, type Tree, type TreeFile } from "../model/tree.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { AssetStore, ByteFunctions } from "./assets.js";
import { writeCatalogue } from "./catalogue.js";
import { contactsOf } from "./contacts.js";
import { describeEditing } from "./editing.js";
import { lastEdits } from "./last-edits.js";
import { pageLayouts } from "./layouts.js";
import type { LinkedPage, ListedPage } from "./link-wiki.js";
import { describeNavigation } from "./navigation.js";
import { movedAddressesOf } from "./old-addresses.js";
import { storeOrigins } from "./origins.js";
import { slotContents } from "./page-chrome.js";
import { describePeople } from "./people.js";
import type { PreparedSite } from "./prepare.js";
import type { IndexedFiles, RenderedPages } from "./rendered-pages.js";
import { encodeSegments, fillLayout, onlyFor, type Segment } from "./segments.js";

type AssembleOptions = {
  readonly assets: AssetStore;
  readonly byteFunctions: ByteFunctions;
  /** Tells who last changed each page. */
  readonly history: GitHistory;
  readonly indexedFiles: IndexedFiles;
  /** The last commit of the checkout that is built. */
  readonly committed?: () => Tree;
};

/** The last step of the pipeline: stores every page, view and file as assets, and describes them in a manifest. */
export function assemble(
  site: PreparedSite<RenderedPages>,
  { assets, byteFunctions, history, indexedFiles, committed }: AssembleOptions,
): Omit<Manifest, "revision" | "digest"> {
  const { wiki, theme, pages, listed, layouts } = site;
  const { settings, rules, source } = wiki;
  const guards = new GuardTable();
  // Assets hold guards by number. Policies take theirs first, so that a new link's guard renumbers few of them.
  const { policies, policyOf } = numberPolicies(pages, rules, guards);
  const navigation = describeNavigation(site, guards);
  const edits = lastEdits(
    listed.map(({ passage }) => passage),
    history,
    settings,
  );

  const store = (name: string, segments: readonly Segment[]): Span =>
    assets.addFile(name, encodeSegments(segments, guards, byteFunctions));
  const piecesOfLayout = memoize((key: string) => required(layouts.get(key), `the layout ${key}`).split("\0"));
  const layoutsOf = pageLayouts(wiki, theme);
  const slotContentsOf = slotContents(site, edits, navigation.ranks);
  const layOut = (page: ListedPage): Segment[] =>
    layoutsOf(page).flatMap(({ key, contents, when }) =>
      onlyFor(when, fillLayout(piecesOfLayout(key), { ...contents, ...slotContentsOf(page) })),
    );
  const contacts = contactsOf(wiki);
  const pageEntry = ({ page, redirect }: LinkedPage, segments: readonly Segment[]): PackedPage => {
    const entry = {
      name: page.name,
      title: page.title,
      label: labelOf(page, settings.links),
      leftOutOf: listsWithout(page),
      policy: required(policyOf.get(page), `the policy of ${page.name}`),
      span: store(page.name, segments),
      owner: contacts.ownerOf(page),
      aliases: [...aliasesOf(page), ...movedAddressesOf(page, wiki)],
      redirect,
    };
    return packPage(entry, settings.links);
  };
  const fileEntry = (path: FilePath, guard: number, file: TreeFile): PackedFile => {
    const { bytes, digest, isUtf8 } = byteFunctions.contentOf(path, file);
    const span = assets.addFile(path, bytes);
    return packFile({ path: filePath(path.normalize("NFC")), guard, span, type: mediaTypeOf(path, isUtf8), digest });
  };

  // The order here is the order of the assets, and of the guards' numbers.
  const contents = {
    views: Object.fromEntries(
      VIEWS.map((view) => [view, store(view, fillLayout(piecesOfLayout(view), {}))]),
    ) as Manifest["views"],
    theme: [...theme.files].map(([name, bytes]) =>
      fileEntry(filePath(`${theme.folder}/${name}`), EVERYONE, fileOf(bytes)),
    ),
    asides: pages.filter(({ page }) => page.role !== "page").map((aside) => pageEntry(aside, aside.content)),
    pages: listed.map((page) => pageEntry(page, layOut(page))),
    origins: storeOrigins(
      wiki,
      listed.map(({ page }) => page),
      assets,
    ),
    editing: describeEditing(
      wiki,
      listed.map(({ page }) => page),
      guards,
      assets,
      history,
      committed,
    ),
    catalogue: writeCatalogue(site, indexedFiles, edits, guards, assets),
    files: indexedFiles.files.map(({ path, guard }) => fileEntry(path, guards.add(guard), fileIn(source, path))),
  };
  const { title, origin, basePath, refuse, links, generator, layout, language, embeds } = settings;
  return {
    format: MANIFEST_FORMAT,
    site: {
      title,
      origin,
      basePath,
      refuse,
      links,
      generator,
      layout,
      language,
      oldPaths: oldPathsOf(wiki),
      contacts: contacts.admins,
      ...(embeds.length > 0 && { embeds }),
    },
    strings: theme.strings,
    ...(settings.mail && { mail: { ...settings.mail, timezone: settings.timezone, resets: wiki.signIn.passwords } }),
    ...describePeople(wiki, guards),
    principals: guards.principals,
    guards: guards.guards,
    policies,
    navigation,
    assets: assets.finish(),
    ...contents,
  };
}

/** Pages whose guards are the same for every right share a policy. */
function numberPolicies(pages: readonly LinkedPage[], rules: Rules, guards: GuardTable) {
  const policies: PackedPolicy[] = [];
  const numbers = new Map<string, number>();
  const policyOf = new Map<Page, number>();
  for (const { page } of pages) {
    const policy = packPolicy((right) => guards.add(rules.guard(page.name, right)));
    const number = numbers.get(policy.join()) ?? policies.push(policy) - 1;
    numbers.set(policy.join(), number);
    policyOf.set(page, number);
  }
  return { policies, policyOf };
}

/** The paths of the wiki's old addresses, as seen from its base path: folded, longest first. */
function oldPathsOf({ settings: { oldUrls, basePath }, writtenFor }: WikiModel): PathKey[] {
  const base = foldPath(decodeOrKeep(`${basePath}/`));
  return [...oldUrls, writtenFor?.site.basePath ?? ""]
    .map((url) => foldPath(decodeOrKeep(url.replace(/^[^/]*/, ""))))
    .map((path) => path.slice(path.startsWith(base) ? base.length : 1) as PathKey)
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
}

function mediaTypeOf(path: FilePath, isUtf8: boolean): string {
  const type = mime.getType(path) ?? "application/octet-stream";
  return type.startsWith("text/") && isUtf8 ? `${type}; charset=utf-8` : type;
}

import { type FilePath, foldPath, INDEX_PAGES, type PageName, type PathKey } from "../../src/base/paths.js";
import type { Route } from "../../src/format/routes.js";
import type { VisitorContext } from "../context.js";
import { type RequestPath, withoutMd } from "../request-path.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import type { Viewer } from "../viewer.js";
import { recordOnce } from "./record.js";

type Target = { readonly name: PageName | FilePath; admits(viewer: Viewer): boolean };

const ABOUT_A_PAGE: readonly string[] = ["-/history/*", "-/edit/*", "-/access/*"] satisfies Route[];

/** Records a refusal, or the reading of what is not public. It is given the finished answer, and so cannot shape it. */
export function recordAccess(context: VisitorContext, path: RequestPath, { status }: Response): void {
  const isServed = status === 200 || status === 206 || status === 304;
  recordReading(context, ABOUT_A_PAGE.includes(path.route) ? path.rest : path.key, isServed);
}

/** `token` is the id of the one with which an assistant asked. */
export function recordReading(context: VisitorContext, key: PathKey, isServed: boolean, token?: string): void {
  const { site, viewer } = context;
  if (isServed && !site.manifest.auth.audit.reads) return;
  const targets = targetsOf(context, key);
  const readable = targets.find((target) => target.admits(viewer));
  // An answer that served nothing counts as a refusal only if the visitor may read none of the targets.
  const target = isServed ? readable : readable ? undefined : targets[0];
  if (!target || (isServed && target.admits(site.viewer(null)))) return;
  const shares = viewer.shares.length > 0 ? viewer.shares : undefined;
  recordOnce(context, viewer.user, { event: isServed ? "read" : "refused", page: target.name, shares, token });
}

/** The pages and files that a URL may be about, in the order in which the routes try them. */
function targetsOf({ site, visible }: VisitorContext, path: PathKey): Target[] {
  const { index } = site[UNFILTERED];
  const page = (pageKey: PathKey): Target[] => {
    const entry = index.page(pageKey);
    return entry ? [{ name: entry.name, admits: (viewer) => viewer.can("read", entry.policy) }] : [];
  };
  if (path === "") {
    const home = visible.home();
    return (home ? [foldPath(home.name)] : INDEX_PAGES).flatMap(page);
  }
  const file = index.file(path);
  const files: Target[] = file ? [{ name: file.path, admits: (viewer) => viewer.passes(file.guard) }] : [];
  return [...page(path), ...files, ...(path.endsWith(".md") ? page(withoutMd(path)) : [])];
}

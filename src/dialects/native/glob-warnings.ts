// Warnings for pages that more people can read than a glob under `paths` suggests.

import { allOf, not, ruleSet } from "../../acl/guard.js";
import type { Witness } from "../../acl/visitor-search.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { foldersAbove } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import type { Page } from "../../model/page.js";
import { type PathMap, placeInWiki } from "../../model/path-map.js";
import type { Rules } from "../../model/rules.js";
import { type AclSubject, compileNative } from "./compile.js";
import type { Levels, PathRule } from "./levels.js";

type NativeWiki = {
  readonly rules: Rules;
  readonly paths: PathMap;
  readonly levels: Levels;
  readonly pages: readonly Page[];
  /** Gives one object for all pages with the same ACLs and owner, so that only one of them is checked. */
  subjectOf(page: Page): AclSubject;
};

export function warnOfGlobs(wiki: NativeWiki, report: Report): void {
  warnOfWiderRules(wiki, report);
  for (const rule of wiki.levels.pathRules) warnOfShallowGlob(rule, wiki, report);
}

/** A nearer rule replaces a glob's readers, and may admit more. */
function warnOfWiderRules(wiki: NativeWiki, report: Report): void {
  const seen = new Set<AclSubject>();
  for (const page of wiki.pages) {
    const subject = wiki.subjectOf(page);
    if (seen.has(subject)) continue;
    seen.add(subject);
    const nearest = subject.levels.find(({ allow }) => allow.read);
    for (const { glob, acl } of wiki.levels.pathRules) {
      if (acl === nearest || !acl.allow.read || !subject.levels.includes(acl) || !glob.matches(page.file)) continue;
      const levels = subject.levels.slice(subject.levels.indexOf(acl));
      const extra = findExtraReader(subject, { levels, owner: subject.owner }, wiki.rules);
      if (!extra) continue;
      const cause = `this opens ${quote(page.name)} to ${extra.description}, whom the glob ${quote(glob.text)} keeps out`;
      const fix = "if that is not meant, narrow this rule, or give the glob a `deny`";
      const rule = nearest?.allow.read?.origin.at;
      report.warn(rule ? placeInWiki(rule, wiki.paths) : glob.at, "wider-than-glob", cause, fix);
    }
  }
}

/** `hr/*` stops at the folder's own files, which is easy to forget by the time that it has a subfolder. */
function warnOfShallowGlob({ glob, acl }: PathRule, wiki: NativeWiki, report: Report): void {
  if (!glob.text.trim().endsWith("/*") || !(acl.allow.read || acl.deny.read)) return;
  const seen = new Set<AclSubject>();
  for (const page of wiki.pages) {
    const subject = wiki.subjectOf(page);
    const subfolder = foldersAbove(page.file).find((folder) => folder !== "" && glob.matches(folder));
    if (subfolder === undefined || subject.levels.includes(acl) || seen.has(subject)) continue;
    seen.add(subject);
    const levels = [...wiki.levels.above(subfolder), wiki.levels.site];
    if (subject.levels.some((level) => level.allow.read && !levels.includes(level))) continue;
    const extra = findExtraReader(subject, { levels, owner: subject.owner }, wiki.rules);
    if (!extra) continue;
    const cause = `the glob ${quote(glob.text)} stops at subfolders, so ${extra.description} may read ${quote(page.name)}`;
    report.warn(glob.at, "shallow-glob", cause, "end it in `/**`, or give the subfolder a rule of its own");
    return;
  }
}

/** Someone who reads a page once it is published, and would not under the ACLs of `byGlob`. */
function findExtraReader(subject: AclSubject, byGlob: AclSubject, rules: Rules): Witness | undefined {
  const expected = ruleSet(compileNative(byGlob, "read", rules.admins));
  const readers = ruleSet(compileNative(subject, "read", rules.admins));
  return rules.directory.findVisitor(allOf([readers, not(expected)]), fromNowOn());
}

import { CommandError, quote } from "../../base/diagnostic.js";
import { pageNameOf } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { problemWithName } from "../../dialects/common/principal-names.js";
import { roleOf } from "../../model/file-roles.js";
import type { WikiGroup } from "../../model/people.js";
import { RuleFile } from "../../model/rule-file.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { openRuleFile } from "../text-file.js";

export function requireGroup({ rules: { directory } }: WikiModel, typed: string, otherwise: string): WikiGroup {
  const group = directory.group(typed);
  if (group) return group;
  const names = directory.groups.map(({ name }) => name);
  throw new CommandError(`there is no group called ${quote(typed)}`, didYouMean(typed, names, otherwise));
}

/** The file or page that defines a group. */
export function openGroup({ source, pages }: WikiModel, { at }: WikiGroup): RuleFile {
  return openRuleFile(source, at.file, pages.find(({ file }) => file === at.file)?.bodyLine ?? null);
}

/** The file of a group that does not exist yet. */
export function openNewGroup({ source, settings, rules }: WikiModel, name: string): RuleFile {
  const { dialect } = settings;
  const path = dialect.groups.fileFor(name);
  const isPage = roleOf(path) === "page";
  const refuse = (problem: string, fix = "choose another name"): never => {
    throw new CommandError(`the name ${quote(name)} ${problem}`, fix);
  };
  const problem = problemWithName(name);
  if (problem) refuse(problem);
  if (/^[._-]|[/\\<>"|?*]/.test(name)) refuse("cannot be that of a file");
  if (rules.directory.user(name)) refuse("is a user's");
  if (source.follow(path) !== null) refuse(`would need the file ${path}, which exists`);
  if (isPage && dialect.groupPages([pageNameOf(path)], settings).size === 0) {
    refuse(`is not one that ${dialect.title} takes for a group's`, "choose one such as EditorsGroup");
  }
  const { emptyFile } = dialect.groups;
  // A new page is all front matter, so its body starts on its last line.
  return new RuleFile(emptyFile, path, isPage ? emptyFile.split("\n").length : null);
}

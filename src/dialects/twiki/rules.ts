import { allOf } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { memoize } from "../../base/collections.js";
import { type Report, startOf } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { baseName, folderOf, pageName, TOP } from "../../base/paths.js";
import { recordOf } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { NO_DELEGATIONS } from "../../model/rules.js";
import type { EngineInput, EngineRules } from "../common/engine.js";
import { ExactNames } from "../common/engine-names.js";
import { GroupEntries } from "../common/group-entries.js";
import {
  type AllowAndDeny,
  compileTwiki,
  MODE_OF,
  type Mode,
  NO_LISTS,
  overridesWeb,
  TOPIC_SETTINGS,
  type TopicSettings,
  type TwikiList,
  topicLists,
  type Web,
  webLists,
} from "./compile.js";
import { isGroupName, isGroupTopic, readSuperGroup } from "./groups.js";
import { ROOT_SETTINGS } from "./set-lines.js";
import {
  firstPlace,
  readBodySettings,
  readSettingField,
  readSettingMap,
  toList,
  toLists,
  type WrittenSetting,
  type WrittenSettings,
} from "./settings-reader.js";
import { Webs } from "./webs.js";

export function readTwikiRules(input: EngineInput): EngineRules {
  const { settings, pages, index, report, malformed } = input;
  const fields = recordOf(settings.fields.twiki, ["SuperAdminGroup", ...ROOT_SETTINGS], "setting", report);
  const superGroup = readSuperGroup(fields.SuperAdminGroup, report);
  const groupTopics = new Set(pages.filter(({ name }) => isGroupTopic(name, superGroup)));
  const groups = [...groupTopics].map((page) => ({ page, name: baseName(page.name), at: startOf(page.file) }));
  const superAdmins = groups.some(({ name }) => name === superGroup.name) ? [superGroup.rule] : [];
  const special = new Map<string, Principal | null>([
    ["TWikiGuest", "anonymous"],
    ["guest", "anonymous"],
    [superGroup.name, superAdmins[0]?.who ?? null],
  ]);
  const names = new ExactNames(input, {
    groups,
    special,
    isGroupName: (name) => isGroupName(name, superGroup),
    whereGroupsAre: "as a topic Main/NameGroup.md",
  });
  const convert = (setting: WrittenSetting): TwikiList => toList(setting, names, malformed);

  const bodies = new Map(pages.map((page) => [page, readBodySettings(page, groupTopics.has(page), input)]));
  const webs = new Webs(input, bodies, convert);
  const topics = new Map<Page | undefined, TopicSettings>();
  for (const [page, body] of bodies) {
    topics.set(page, toLists(topicSettings(page, body, report), TOPIC_SETTINGS, convert));
  }
  const [allow, deny] = ROOT_SETTINGS.map((name) => readSettingField(fields[name], report)).map(
    (set) => set && convert(set),
  );
  const root = compileTwiki(superAdmins, NO_LISTS, { allow, deny });

  const listsOf = (page: Page | undefined, mode: Mode): AllowAndDeny => topicLists(topics.get(page) ?? {}, mode);
  const onWeb = memoize((web: Web) =>
    memoize((mode: Mode) => compileTwiki(superAdmins, NO_LISTS, webLists(web, mode))),
  );
  const onTopic = memoize((page: Page) =>
    memoize((mode: Mode) =>
      compileTwiki(superAdmins, listsOf(page, mode), webLists(webs.inForce(folderOf(page.name)), mode)),
    ),
  );
  return {
    names: names.native,
    admins: superAdmins,
    delegations: NO_DELEGATIONS,
    groups: groups.map(({ page, name, at }) => {
      const list = required(bodies.get(page), "a group's topic").get("GROUP");
      const entries = new GroupEntries(settings.timezone, report);
      const members = list ? toList(list, names, malformed, entries).members : [];
      return { name, at, members, except: [], owners: [], timedEntries: entries.timed };
    }),
    guard(name, right) {
      const [page, mode] = [index.get(name), MODE_OF[right]];
      const lists = listsOf(page, mode);
      if (page && right !== "create" && (lists.allow || lists.deny)) return onTopic(page)(mode);
      const guard = onWeb(webs.inForce(folderOf(name)))(mode);
      const startsWeb =
        right === "create" && name.includes("/") && !webs.exists(pageName(name.slice(0, name.indexOf("/"))));
      return startsWeb ? allOf([root, guard]) : guard;
    },
    hasOwnRules: (page, right) => overridesWeb(listsOf(page, MODE_OF[right])),
    folderGuard(path, parentPage) {
      // A topic's own lists override those of its web, and the top folder's ALLOW is the site's own rule.
      const outer = webLists(webs.inForce(parentPage ? folderOf(parentPage.name) : TOP), "VIEW");
      const here = webLists(webs.inForce(folderOf(path)), "VIEW");
      const lists = {
        allow: here.allow === outer.allow ? undefined : here.allow,
        deny: parentPage && here.deny === outer.deny ? undefined : here.deny,
      };
      return lists.allow || lists.deny ? compileTwiki(superAdmins, NO_LISTS, lists) : null;
    },
  };
}

function topicSettings(page: Page, body: WrittenSettings, report: Report): WrittenSettings {
  if (!page.acl) return body;
  const at = firstPlace(body, TOPIC_SETTINGS);
  if (at) report.error(at, "two-forms", "this topic has an `acl` in its front matter too", "keep one of the two");
  return readSettingMap(page.acl, TOPIC_SETTINGS, report);
}

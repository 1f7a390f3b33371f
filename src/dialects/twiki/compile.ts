import { byDesign, leftOutOf, otherwise } from "../../acl/compose.js";
import { type Guard, type Origin, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";

export const MODES = ["VIEW", "CHANGE", "RENAME"] as const;
export type Mode = (typeof MODES)[number];

export type TopicSetting = `${"ALLOW" | "DENY"}TOPIC${Mode}`;
export type WebSetting = `${"ALLOW" | "DENY"}WEB${Mode}`;

export const TOPIC_SETTINGS = MODES.flatMap((mode): TopicSetting[] => [`ALLOWTOPIC${mode}`, `DENYTOPIC${mode}`]);
export const WEB_SETTINGS = MODES.flatMap((mode): WebSetting[] => [`ALLOWWEB${mode}`, `DENYWEB${mode}`]);

export const MODE_OF: Readonly<Record<Right, Mode>> = {
  read: "VIEW",
  write: "CHANGE",
  create: "CHANGE",
  upload: "CHANGE",
  comment: "CHANGE",
  delete: "RENAME",
  rename: "RENAME",
  revert: "CHANGE",
  history: "VIEW",
  admin: "CHANGE",
};

/** A list of unknown names has no members, and yet is not empty. */
export type TwikiList = { readonly members: readonly Principal[]; readonly empty: boolean; readonly origin: Origin };

export type AllowAndDeny = { readonly allow: TwikiList | undefined; readonly deny: TwikiList | undefined };

export type TopicSettings = Readonly<Partial<Record<TopicSetting, TwikiList>>>;

/** A web's lists, and those of them that no web below may replace. */
export type Web = {
  readonly lists: Readonly<Partial<Record<WebSetting, TwikiList>>>;
  readonly final: readonly WebSetting[];
};

export const NO_WEB: Web = { lists: {}, final: [] };
export const NO_LISTS: AllowAndDeny = { allow: undefined, deny: undefined };

export function splitTwikiList(value: string): string[] {
  return value.split(/[,\s]+/).filter((item) => item !== "");
}

export function withoutUsersWeb(item: string): string {
  return item.replace(/^(Main|%MAINWEB%|%USERSWEB%)\./, "");
}

/** The settings in force in a web, from those in force above it and its own. */
export function inheritWeb(above: Web, own: Web): Web {
  const lists = { ...above.lists };
  for (const name of WEB_SETTINGS) {
    const list = own.lists[name];
    if (list && !list.empty && !above.final.includes(name)) lists[name] = list;
  }
  return { lists, final: [...above.final, ...own.final.filter((name) => lists[name])] };
}

export function topicLists(topic: TopicSettings, mode: Mode): AllowAndDeny {
  return { allow: topic[`ALLOWTOPIC${mode}`], deny: topic[`DENYTOPIC${mode}`] };
}

export function webLists({ lists }: Web, mode: Mode): AllowAndDeny {
  return { allow: lists[`ALLOWWEB${mode}`], deny: lists[`DENYWEB${mode}`] };
}

/** Whether a topic's lists decide for every visitor, so that its web's are never reached. */
export function overridesWeb({ allow, deny }: AllowAndDeny): boolean {
  return deny?.empty === true || allow?.empty === false;
}

const OPEN = otherwise(true, byDesign("no ALLOW setting applies, so everyone else is allowed"));

/** With `NO_LISTS` for the topic, this is a right on the web itself, or on the root. */
export function compileTwiki(superAdmins: readonly Rule[], topic: AllowAndDeny, web: AllowAndDeny): Guard {
  if (topic.deny?.empty) return ruleSet([...superAdmins, otherwise(true, topic.deny.origin)]);
  const rules = [superAdmins];
  for (const { allow, deny } of [topic, web]) {
    if (deny) rules.push(rulesOf(deny, false));
    if (allow && !allow.empty) return ruleSet([rules.flat(), rulesOf(allow, true), leftOutOf(allow.origin)].flat());
  }
  return ruleSet([...rules.flat(), OPEN]);
}

function rulesOf({ members, origin }: TwikiList, allow: boolean): Rule[] {
  return members.map((who) => ({ who, allow, origin }));
}

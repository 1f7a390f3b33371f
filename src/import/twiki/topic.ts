import { quote } from "../../base/diagnostic.js";
import { baseName, folderOf } from "../../base/paths.js";
import { MODES, TOPIC_SETTINGS } from "../../dialects/twiki/compile.js";
import { ACCESS_SETTINGS, nearSetLines, WEB_KEYS } from "../../dialects/twiki/set-lines.js";
import { ACL_FILE } from "../../model/file-roles.js";
import type { PageLinks } from "../links.js";
import { element, type MarkupNode, tableOf } from "../markup-tree.js";
import type { Conversion, OldPage } from "../model.js";
import { yamlText } from "../yaml-text.js";
import { type AccessSettings, type AccessSite, AccessTranslator } from "./access.js";
import type { TwikiContext } from "./context.js";
import { parseTopic } from "./markup.js";
import { metaOf, splitMeta, type TopicText } from "./meta.js";
import { settingsOf } from "./settings.js";
import { contextFactory, type VariableSite } from "./topic-context.js";

export type TwikiSite = AccessSite &
  VariableSite & {
    readonly preferencesTopic: string;
    isGroupPage(name: string): boolean;
  };

const UNDERSTOOD_META = /^(TOPICINFO|TOPICPARENT|TOPICMOVED|FILEATTACHMENT|FORM|FIELD)$/;

export function convertTopic(
  page: OldPage,
  text: string,
  links: PageLinks,
  site: TwikiSite,
  damaged: boolean,
): Conversion {
  const [web, name] = [folderOf(page.name), baseName(page.name)];
  const topic = splitMeta(text);
  const [set, local] = [settingsOf(topic), settingsOf(topic, "Local")];
  const access = new AccessTranslator(site);
  const acl = access.topic(set, local);
  const moved = new Map<string, string>(TOPIC_SETTINGS.map((setting) => [setting, "the front matter"]));

  let ruleFiles: Conversion["ruleFiles"] = {};
  if (name === site.preferencesTopic && web !== "") {
    const rules = damaged ? closedWeb(site) : access.web(set, !web.includes("/"));
    if (damaged) access.notes.push("The web's rules are not known, so its _acl.yml admits only admins.");
    ruleFiles = { [ACL_FILE]: Object.keys(rules).length > 0 ? yamlText(rules) : null };
    for (const setting of WEB_KEYS) moved.set(setting, ACL_FILE);
  }
  const members = site.isGroupPage(page.name) && !damaged ? access.list(set.get("GROUP") ?? "") : undefined;
  if (members) moved.set("GROUP", "the last line of this page");

  const parent = metaOf(topic, "TOPICPARENT")[0]?.name;
  const formerNames = metaOf(topic, "TOPICMOVED").flatMap(({ from }) => from?.replaceAll(".", "/") ?? []);
  const context = contextFactory({ page, topic, set, local }, links, site);
  return {
    frontMatter: { acl: Object.keys(acl).length > 0 ? acl : undefined, parent: parent || undefined },
    ruleFiles,
    ...(members && { lastLine: `   * Set GROUP = ${members.filter(isPlainName).join(", ")}`.trimEnd() }),
    oldNames: formerNames,
    accessNotes: [...new Set([...access.notes, ...ignoredRules(topic, set, moved)])],
    isUncertain: access.isUncertain || (damaged && name === site.preferencesTopic && web.includes("/")),
    parse: () => [
      ...parseTopic(topic.body, context(), moved),
      ...form(topic, context),
      ...attachments(page, topic, context),
      ...topic.meta
        .filter(({ type, values }) => !UNDERSTOOD_META.test(type) && !moved.has(values.name ?? ""))
        .map(({ line }) => element("div", [element("comment", [line.slice(1, -1)])])),
    ],
  };
}

/** A name with these marks is nobody's, and might be read as markup. */
function isPlainName(name: string): boolean {
  return !/%%|::|\[!|<|`/.test(name);
}

function closedWeb({ superGroup }: TwikiSite): AccessSettings {
  const names = MODES.map((mode) => `ALLOWWEB${mode}`);
  return { ...Object.fromEntries(names.map((name) => [name, superGroup])), FINALPREFERENCES: names.join(", ") };
}

/** Notes on settings that the engine ignored. Their author may believe that they restrict something. */
function ignoredRules(
  { body }: TopicText,
  set: ReadonlyMap<string, string>,
  moved: ReadonlyMap<string, string>,
): string[] {
  const lines = body.split("\n");
  const misplaced = [...set.keys()].filter((name) => /^(ALLOW|DENY)(?!ROOT)/.test(name) && !moved.has(name));
  const misspelt = nearSetLines(body).filter(
    ({ name, index }) => ACCESS_SETTINGS.includes(name) && !lines[index]?.includes("Local"),
  );
  return [
    ...misplaced.filter((name) => set.get(name)).map((name) => `${name} decides no access here, and is kept as text.`),
    ...misspelt.map(
      ({ index }) => `TWiki did not read ${quote(lines[index]?.trim() ?? "")} as a rule, so it is kept as text.`,
    ),
  ];
}

function form(topic: TopicText, context: () => TwikiContext): MarkupNode[] {
  const fields = metaOf(topic, "FIELD");
  const isHidden = ({ attributes = "" }): boolean => attributes.includes("H");
  const rows = fields
    .filter((field) => !isHidden(field))
    .map(({ name = "", title = name, value = "" }) => [
      parseTopic(title, context()),
      parseTopic(value.replaceAll("\n", " <br /> "), context()),
    ]);
  const hidden = fields.filter(isHidden).map(({ name, value }) => `${name} is ${value}`);
  const header = [[metaOf(topic, "FORM")[0]?.name ?? "Field"], []];
  return [
    ...(rows.length > 0 ? [tableOf([header, ...rows])] : []),
    element("div", [element("comment", [hidden.join("\n")])]),
  ];
}

/** The list that the engine shows below a topic. */
function attachments(page: OldPage, topic: TopicText, context: () => TwikiContext): MarkupNode[] {
  const { links } = context();
  const described = new Map(metaOf(topic, "FILEATTACHMENT").map((each) => [each.name, each]));
  const items = page.files.flatMap(({ name }) => {
    const { attr = "", comment = "" } = described.get(name) ?? {};
    const link = element("a", [name], { href: links.fileUrl(page.name, name) });
    return attr.includes("h")
      ? []
      : [element("li", [link, ...(comment.trim() ? [": ", ...parseTopic(comment, context())] : [])])];
  });
  return items.length > 0 ? [element("h2", ["Attachments"]), element("ul", items)] : [];
}

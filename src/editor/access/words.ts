// People, rights and dates in the wiki's language.

import { RIGHTS, type Right, WRITE_RIGHTS } from "../../acl/rights.js";
import { type Fill, type Html, html } from "../../base/html.js";
import { type FilePath, folderOf, pageNameOf } from "../../base/paths.js";
import type { TimeWindow } from "../../base/time-window.js";
import { sentenceHtml } from "../../base/wording.js";
import type { StringKey } from "../../format/strings.js";
import { windowsWording } from "../../format/when-text.js";
import { roleOf } from "../../model/file-roles.js";
import type { Party } from "../../policy/diff/audience-summary.js";
import type { EditContext } from "../edit-context.js";

const NAMES_SHOWN = 6;

/** A piece of wording with HTML in its placeholders. */
export function phraseHtml({ say }: EditContext, key: StringKey, values: Readonly<Record<string, Html>>): Html {
  return sentenceHtml(say(key), values);
}

export function nameHtml(name: string): Html {
  return html`<strong><bdi>${name}</bdi></strong>`;
}

/** "a, b and c", or "a, b and 5 more". */
export function listHtml<Item>(
  { say, manifest }: EditContext,
  items: readonly Item[],
  htmlOf: (item: Item) => Fill,
  max = NAMES_SHOWN,
): Html {
  const shown =
    items.length > max + 1
      ? [...items.slice(0, max).map(htmlOf), say("n_more", { count: String(items.length - max) })]
      : items.map(htmlOf);
  const parts = new Intl.ListFormat(manifest.site.language).formatToParts(shown.map((_, index) => String(index)));
  return html`${parts.map(({ type, value }) => (type === "element" ? shown[Number(value)] : value))}`;
}

export function partiesHtml(context: EditContext, parties: readonly Party[], max?: number): Html {
  return listHtml(context, parties, (party) => partyHtml(context, party), max);
}

function partyHtml(context: EditContext, party: Party): Html {
  const { members = [], except = [] } = party;
  let who = labelHtml(context, party);
  if (members.length > 0) {
    const names = listHtml(
      context,
      members,
      ({ name }) => html`<bdi>${context.wiki.rules.directory.user(name)?.displayName ?? name}</bdi>`,
      4,
    );
    who = phraseHtml(context, "party_members", { who, names });
  }
  return except.length === 0
    ? who
    : phraseHtml(context, "party_except", { who, names: partiesHtml(context, except, 4) });
}

function labelHtml(context: EditContext, { kind, name, trusted }: Party): Html {
  const who =
    kind === "user" || kind === "described"
      ? nameHtml(kind === "user" ? displayNameOf(context, name) : name)
      : phraseHtml(context, kind === "signed-in" ? "party_signed_in" : `party_${kind}`, { name: nameHtml(name) });
  return trusted ? phraseHtml(context, "access_trusted", { who }) : who;
}

/** People may share a display name, so the user name comes with it. */
export function displayNameOf({ wiki }: EditContext, name: string): string {
  const { displayName = name } = wiki.rules.directory.user(name) ?? {};
  return displayName.toLowerCase() === name.toLowerCase() ? displayName : `${displayName} (${name})`;
}

/** What the entries in a file are about, like "the folder hr". */
export function scopeText({ say, wiki }: EditContext, file: FilePath): string {
  const group = wiki.rules.directory.groups.find(({ at }) => at.file === file);
  if (group) return say("party_group", { name: group.name });
  const [role, folder] = [roleOf(file), folderOf(file)];
  // An entry under `paths` covers only what its glob matches.
  if (role === "settings") return say(wiki.settings.fields.paths ? "wiki_or_part" : "whole_wiki");
  if (role === "acl") return folder === "" ? say("whole_wiki") : say("item_folder", { name: folder });
  return pageNameOf(file);
}

/** Like "read and edit". As in a rule, `write` stands for the rights that come with it. */
export function verbsHtml(context: EditContext, rights: readonly Right[]): Html {
  const implied: readonly Right[] = rights.includes("write") ? WRITE_RIGHTS : [];
  const named = rights.filter((right) => !implied.includes(right));
  return listHtml(context, named, (right) => context.say(`verb_${right}`), RIGHTS.length);
}

/** Like "until 31 Jan 2027", in the wiki's time zone. Empty for all times to come. */
export function whenText({ say, actor, wiki }: EditContext, windows: readonly TimeWindow[]): string {
  const { language, timezone } = wiki.settings;
  return windowsWording({ say, language, timezone }, actor.time)(windows);
}

// What a build stores for the editor.

import type { GuardTable } from "../acl/guard-table.js";
import { mebibytes } from "../base/bytes.js";
import type { Report } from "../base/diagnostic.js";
import { type FilePath, TOP } from "../base/paths.js";
import { RIGHT_FOR } from "../format/actions.js";
import type { EditingEntry } from "../format/editing-manifest.js";
import { MAX_CLOUD_TEXT } from "../format/editor-protocol.js";
import { writeTextPacks } from "../format/text-packs.js";
import { RULE_ROLES } from "../model/file-roles.js";
import { unwrittenPageIn } from "../model/page.js";
import { keepersOf } from "../model/rules.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { AssetStore } from "./assets.js";

/** The files that the editor must hold to review a change. */
export function textFiles({ listing }: WikiModel): FilePath[] {
  return [...RULE_ROLES.flatMap((role) => listing[role]), ...listing.page];
}

function textSize(wiki: WikiModel): number {
  return textFiles(wiki).reduce((sum, file) => sum + wiki.source.size(file), 0);
}

export function checkEditingSize(wiki: WikiModel, report: Report): void {
  const { editing, fields } = wiki.settings;
  if (!editing?.remote || !fields.editing || report.failed || textSize(wiki) <= MAX_CLOUD_TEXT) return;
  const cause = `the wiki has ${mebibytes(textSize(wiki))} of text, and on Cloudflare the editor works up to ${mebibytes(MAX_CLOUD_TEXT)}`;
  report.warn(fields.editing.at, "too-large-to-edit", cause, "host it with `gatefold serve`, or split the wiki");
}

export function describeEditing(wiki: WikiModel, guards: GuardTable, assets: AssetStore): EditingEntry | undefined {
  const { editing } = wiki.settings;
  if (!editing) return undefined;
  const files = editing.remote && textSize(wiki) <= MAX_CLOUD_TEXT ? textFiles(wiki) : [];
  const packs = Array.from(writeTextPacks(files.map((file) => wiki.source.read(file))), (bytes) =>
    assets.add("text", bytes),
  );
  const { rules } = wiki;
  return {
    ...editing,
    creators: guards.add(rules.guard(unwrittenPageIn(TOP), RIGHT_FOR.new)),
    groupKeepers: guards.add(keepersOf(rules, rules.directory.groups)),
    packs,
  };
}

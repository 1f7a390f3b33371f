// Finds users and groups by what someone types. Only a site admin can search by part of an address.

import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { Report, startOf } from "../../base/diagnostic.js";
import { type Html, html } from "../../base/html.js";
import { foldName, foldTypedName, spellingsOfTyped } from "../../base/names.js";
import { TOP } from "../../base/paths.js";
import { nearest } from "../../base/suggest.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { isHiddenGroup } from "./known.js";

/** Without JavaScript these are all the suggestions that there are. */
export const SUGGESTIONS_SHOWN = 50;
/** How many names that start alike are tried for a misspelling. */
const MAX_COMPARED = 500;
const MAX_NAMES = 100;
const AUDIENCES = ["everyone", "signed-in"];

export type Suggestion = { readonly name: string; readonly label: string };

/** Those with a word that starts with `typed`: groups first. Someone who is signed out gets none. */
export function suggestionsFor(context: EditContext, typed: string, max: number): Suggestion[] {
  const { wiki, say, isSiteAdmin, request, actor } = context;
  const [found, start] = [[] as Suggestion[], ` ${wordsOf(typed)}`];
  if (!request.caller) return found;
  const matches = (...texts: string[]): boolean => texts.some((text) => ` ${wordsOf(text)}`.includes(start));
  for (const { name } of wiki.rules.directory.groups) {
    if (found.length < max && matches(name) && !isHiddenGroup(context, name))
      found.push({ name, label: say("share_group") });
  }
  for (const { name, displayName, emails, window } of wiki.rules.directory.enabledUsers) {
    if (found.length >= max) break;
    const known = isSiteAdmin ? emails : [];
    if (window.until > actor.time && matches(name, displayName, ...known))
      found.push({ name, label: [displayName, ...known.slice(0, 1)].join(" · ") });
  }
  return found;
}

/** For a field with `list="-suggestions"`. The browser's script fetches another as the person types. */
export function datalistHtml(suggestions: readonly Suggestion[]): Html {
  const options = suggestions.map(({ name, label }) => html`<option value="${name}">${label}</option>`);
  return html`<datalist id="-suggestions">${options}</datalist>`;
}

/** Without letter case, accents or punctuation. */
function wordsOf(text: string): string {
  return foldTypedName(text)
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[\s._@/-]+/g, " ")
    .trim();
}

/** The names to write for what was typed: user names, display names, addresses and groups, with commas between. */
export function requireNames(context: EditContext, typed: readonly string[]): string[] {
  // A mail program copies an address as `Name <address>`.
  const texts = typed
    .flatMap((text) => text.split(/[,;、，\n]/))
    .flatMap((text) => (/<([^<>]+)>\s*$/.exec(text)?.[1] ?? text).trim() || []);
  if (texts.length === 0) throw new HttpError(422, context.say("share_nobody"));
  if (texts.length > MAX_NAMES) throw new HttpError(422, context.say("share_too_many", { count: String(MAX_NAMES) }));
  return [...new Set(texts.map((text) => requireName(context, text)))];
}

function requireName(context: EditContext, text: string): string {
  const { wiki, say, actor } = context;
  const { directory } = wiki.rules;
  const { kind, name } = partsOf(principalOf(context, text) ?? refuseUnknown(context, text));
  const user = kind === "user" ? directory.user(name) : undefined;
  if (user && (user.disabled || user.window.until <= actor.time))
    throw new HttpError(422, say("share_disabled", { name: text }));
  return name;
}

function principalOf(context: EditContext, text: string): Principal | undefined {
  const [named] = spellingsOfTyped(text).flatMap((spelling) => principalNamed(context, spelling) ?? []);
  if (named) return named;
  const [{ enabledUsers }, folded] = [context.wiki.rules.directory, foldTypedName(text)];
  const [only, another] = enabledUsers.filter(({ displayName }) => foldTypedName(displayName) === folded);
  return only && !another ? `user:${only.name}` : undefined;
}

function principalNamed(context: EditContext, text: string): Principal | undefined {
  const { rules } = context.wiki;
  const { directory } = rules;
  const holder =
    context.request.caller && directory.meansAddress(text) && directory.accountOf({ by: "email", email: text });
  if (holder) return `user:${holder.name}`;
  const isName = directory.user(text) || (directory.group(text) && !isHiddenGroup(context, text));
  // Asking for an unknown name would look for the nearest among all of them.
  const who = (isName || AUDIENCES.includes(foldName(text))) && rules.resolve({ text, at: startOf(TOP) }, new Report());
  return who || undefined;
}

function refuseUnknown(context: EditContext, text: string): never {
  const { say } = context;
  const name = text.slice(0, 100);
  if (text.includes("@")) throw new HttpError(422, say("share_unknown_address", { name }));
  const alike = suggestionsFor(context, text.slice(0, 2), MAX_COMPARED);
  const displayed = ({ name }: Suggestion): string => context.wiki.rules.directory.user(name)?.displayName ?? name;
  const misspelt = alike.filter((each) => nearest(text, [each.name, displayed(each)]));
  const near = [suggestionsFor(context, text, 5), misspelt, alike].find(({ length }) => length > 0)?.slice(0, 5);
  const fix = near && say("share_did_you_mean", { names: near.map((each) => each.name).join(", ") });
  throw new HttpError(422, [{ cause: say("share_unknown", { name }), fix }]);
}

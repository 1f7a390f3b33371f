// The words in which people and other tools speak of access. Names and values are compared word by word, so that
// `visibleTo`, `visible_to` and `“Visible to”` mean the same.

import { memoize } from "../../base/collections.js";
import { foldName } from "../../base/names.js";
import { withinEdits } from "../../base/suggest.js";

const MAX_CHARACTERS = 300;

export const setOf = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** The words of a name or a short phrase, in lower case and without accents. */
export function wordsIn(text: string): string[] {
  const plain = text
    .slice(0, MAX_CHARACTERS)
    .normalize("NFKD")
    .replace(/\p{Cf}|(?<=\p{Script=Latin})\p{Mn}+/gu, "")
    .normalize("NFC");
  return (
    foldName(plain.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ")).match(
      /[\p{L}\p{M}\p{N}]+/gu,
    ) ?? []
  );
}

/** Beside a name, these restrict. Other words of access may describe a feature, as in "admin permissions". */
export const RESTRICTING = setOf("eyes visible restrict limited exclusive acl audience readers readable hide");

export const ONLY = setOf("only nur solo seulement uniquement alleen apenas только");

/** Words that say nothing by themselves. */
export const FILLERS = setOf(`
  a an and or the this from do is are be as to for by of in on with can may must should who what all our set mark marked keep
  page post note notes doc docs document article entry content section block text part area info information data
  use dg x bg flag status level list begin start end stop off until if when strictly highly top very company fur pour para
  voor`);

/** Words that call a text not for all to read. */
export const SECRECY = setOf(`
  private secret secrets confidential restricted hidden classified sensitive protected redacted redact embargoed nda
  privileged gm vertraulich geheim privat confidentiel confidencial prive privado privato riservato vertrouwelijk
  机密 保密 機密 極秘 社外秘 секретно конфиденциально`);

/** Words that call a text for insiders. Having to sign in meets them. */
export const INTERNAL = setOf("internal intern interne interno intranet nonpublic 内部");

/** Words that call a text not yet, or not at all, for publishing. */
export const UNPUBLISHED = setOf(`
  draft drafts wip unpublished unpublish unlisted nopublish noexport donotpublish unreleased entwurf brouillon borrador
  bozza rascunho 草稿 下書き черновик`);

/** Words that, beside somebody's name, give them access or keep them out. */
const ACCESS = setOf(`
  acl acls access accessible permission permissions perm perms permitted rights visibility visible readable viewable
  readers viewers read view see show shown restrict restricts restriction restrictions limit limited exclusive
  allow allowed allowlist whitelist grant granted audience audiences share shared sharing auth authorize authorise
  authorized authorised authorization authorisation authz require requires required clearance eyes privacy protect
  confidentiality rbac entitlement entitlements entitled available publish published public gated gate locked lock
  distribution zugriff sichtbar sichtbarkeit berechtigung berechtigungen leser acces acceso accesso acesso lecteurs
  lectores toegang доступ`);

/** Words that keep somebody out, where the others let them in. */
export const DENIAL = setOf(`
  deny denied denylist blacklist blocklist blocked exclude excluded except hide forbid forbidden disallow disallowed ban
  banned not no non never without`);

/** Words for a kind of people, which need not be a group of this wiki. */
export const INSIDERS = setOf(`
  staff employee employees member members admin admins administrator administrators manager managers management team
  teams insider insiders board owner owners authenticated loggedin signedin registered subscriber subscribers premium
  paid partner partners maintainer maintainers editor editors group groups role roles user users people me`);

/** The last word of a key that credits somebody, or says what a page is about. Such a key never restricts. */
export const CREDIT = setOf(`
  author authors creator creators contributor contributors reviewer reviewers approver approvers editor editors
  maintainer maintainers assignee assignees reporter contact contacts lead leads manager officer sponsor steward champion
  responsible accountable consulted informed stakeholder stakeholders attendees participants speaker speakers host hosts
  guests people person team teams department departments dept division unit org organization organisation squad tag tags
  category categories topic topics subject keyword keywords label labels type kind genre area project projects product
  section series collection title subtitle name description summary abstract excerpt id slug parent layout template menu
  nav sidebar source url link links related`);

/** Chinese and Japanese put no space between words: "publication", "permission", "viewing", "visible". */
const IN_UNSPACED_TEXT = /公開|公开|権限|权限|權限|閲覧|可见|可見/;

const longWordsOf = memoize((words: ReadonlySet<string>) => [...words].filter((word) => word.length > 7));

/** Allows a slip in a word that is long enough to stay itself. "publisher" is no slip for "published". */
export function isAmong(word: string, words: ReadonlySet<string>): boolean {
  return (
    words.has(word) ||
    (word.length > 6 && !/[eo]r$/.test(word) && longWordsOf(words).some((each) => withinEdits(word, each, 1)))
  );
}

export function isHiding(word: string): boolean {
  return isAmong(word, SECRECY) || INTERNAL.has(word) || isAmong(word, UNPUBLISHED);
}

/** Whether a word is about access in any way. */
export function isAboutAccess(word: string): boolean {
  return isHiding(word) || isAmong(word, ACCESS) || ONLY.has(word) || DENIAL.has(word) || IN_UNSPACED_TEXT.test(word);
}

/** Whether the words hold a phrase such as "do not publish" or "not for distribution". */
export function forbidsPublishing(words: readonly string[]): boolean {
  return /\b(not|don t|dont|no|non|never) (to be |for |yet )?(publish\w*|publi(c|cation)|shar(e|ed|ing)|distribut\w+|export|release|external|forward)\b/.test(
    words.join(" "),
  );
}

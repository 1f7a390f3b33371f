import type { Audience } from "../../acl/audiences.js";
import type { Principals } from "../../acl/membership.js";

/** Text from the wiki, such as a user's name, which each format escapes or marks in its own way. */
export type QuotedName = { readonly name: string };
export type Phrase = readonly (string | QuotedName)[];

type PrincipalsOf = (audience: Audience) => Principals;

const NAMES_SHOWN = 6;

/** "a, b and c", or "a, b and 5 more". */
export function listed(phrases: readonly Phrase[], max = NAMES_SHOWN): Phrase {
  const shown = phrases.length > max + 1 ? [...phrases.slice(0, max), [`${phrases.length - max} more`]] : phrases;
  return shown.flatMap((phrase, index) => [index === 0 ? "" : index === shown.length - 1 ? " and " : ", ", ...phrase]);
}

/**
 * The fewest words for some rows of the matrix: a group stands for its members, and "everyone" for all.
 * `unaffected` are the rows that are not affected, and must be named as exceptions to "everyone" or to a group.
 */
export function summariseAudiences(
  rows: readonly Audience[],
  unaffected: readonly Audience[],
  principalsOf: PrincipalsOf,
): Phrase {
  const has = (id: string): boolean => rows.some((audience) => audience.id === id);
  if (!has("signed-in")) return listed(named(rows, principalsOf, unaffected));
  const exceptions = named(
    unaffected.filter(({ kind }) => kind !== "anonymous" && kind !== "share"),
    principalsOf,
  );
  const all = has("anonymous") ? "everyone" : "everyone signed in";
  const links = has("anonymous") ? [] : rows.filter(({ kind }) => kind === "share").map(labelOf);
  return listed([...links, exceptions.length === 0 ? [all] : [`${all} but `, ...listed(exceptions)]]);
}

/** Given `unaffected`, a group is followed by those of its members who are affected, and those who are not. */
function named(rows: readonly Audience[], principalsOf: PrincipalsOf, unaffected?: readonly Audience[]): Phrase[] {
  const ids = new Set(rows.map(({ id }) => id));
  const distinct = rows.filter(({ id, kind, trusted }) => {
    if (trusted)
      return !ids.has(id.replace(/ \(trusted\)$/, "")) && (kind === "signed-in" || !ids.has("signed-in (trusted)"));
    return kind !== "share" || !ids.has("anonymous");
  });
  const isWithin = (row: Audience, outer: Audience): boolean =>
    (outer.kind === "group" || outer.kind === "user") &&
    principalsOf(row).has(`${outer.kind}:${outer.name}`) &&
    (row.trusted || !outer.trusted);
  const groups = distinct.filter(({ kind }) => kind === "group");
  // Of groups that hold each other, the first stands for all.
  const outermost = groups.filter((group, index) =>
    groups.every(
      (other, place) => place === index || !isWithin(group, other) || (isWithin(other, group) && index < place),
    ),
  );
  const users = distinct.filter(({ kind }) => kind === "user");
  const rest = distinct.filter((row) => {
    if (row.kind === "group" || outermost.some((group) => isWithin(row, group))) return false;
    return !["email", "login"].includes(row.kind) || !users.some((user) => isWithin(row, user));
  });
  const ofGroup = (group: Audience): Phrase => {
    const membersAmong = (people: readonly Audience[]): Phrase =>
      listed(people.filter((row) => row.kind === "user" && !row.trusted && isWithin(row, group)).map(labelOf), 4);
    const [affected, others] = unaffected ? [membersAmong(users), membersAmong(unaffected)] : [[], []];
    const but = others.length === 0 ? [] : [affected.length === 0 ? "not " : ", but not ", ...others];
    return affected.length + but.length === 0 ? labelOf(group) : [...labelOf(group), " (", ...affected, ...but, ")"];
  };
  const strangers = rest.filter(({ kind }) => kind === "anonymous" || kind === "signed-in");
  return [
    ...strangers.map(labelOf),
    ...outermost.map(ofGroup),
    ...rest.filter((row) => !strangers.includes(row)).map(labelOf),
  ];
}

function labelOf({ kind, name, trusted }: Audience): Phrase {
  const labels: Record<Audience["kind"], Phrase> = {
    anonymous: ["anyone signed out"],
    "signed-in": ["everyone signed in"],
    user: [{ name }],
    group: ["the group ", { name }],
    email: ["anyone at ", { name }],
    claim: ["anyone with the claim ", { name }],
    login: ["the login ", { name }],
    share: ["whoever has the link ", { name }],
  };
  return trusted ? [...labels[kind], " by HTTP Basic"] : labels[kind];
}

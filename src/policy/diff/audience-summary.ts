import type { Audience, AudienceKind } from "../../acl/audiences.js";
import type { Principals } from "../../acl/membership.js";

/** Text from the wiki, such as a user's name, which each format escapes or marks in its own way. */
export type QuotedName = { readonly name: string };
export type Phrase = readonly (string | QuotedName)[];

/** One or more rows of the matrix under one name. Where no row describes someone, `name` is a description. */
export type Party = {
  readonly kind: AudienceKind | "everyone" | "described";
  readonly name: string;
  readonly trusted: boolean;
  /** The users in a group who are affected. */
  readonly members?: readonly Party[];
  /** Those whom the name covers, but who are not affected. */
  readonly except?: readonly Party[];
};

type PrincipalsOf = (audience: Audience) => Principals;

const NAMES_SHOWN = 6;

/** "a, b and c", or "a, b and 5 more". */
export function listed(phrases: readonly Phrase[], max = NAMES_SHOWN): Phrase {
  const shown = phrases.length > max + 1 ? [...phrases.slice(0, max), [`${phrases.length - max} more`]] : phrases;
  return shown.flatMap((phrase, index) => [index === 0 ? "" : index === shown.length - 1 ? " and " : ", ", ...phrase]);
}

/**
 * The fewest names for some rows of the matrix: a group stands for its members, and "everyone" for all.
 * `unaffected` are the rows that are not affected, and must be named as exceptions to "everyone" or to a group.
 */
export function summariseAudiences(
  rows: readonly Audience[],
  unaffected: readonly Audience[],
  principalsOf: PrincipalsOf,
): Party[] {
  const has = (id: string): boolean => rows.some((audience) => audience.id === id);
  if (!has("signed-in")) return named(rows, principalsOf, unaffected);
  // A disabled user's own row stands for their addresses and logins.
  const isOfDisabled = (row: Audience): boolean => isCredential(row) && !principalsOf(row).has("signed-in");
  const except = named(
    unaffected.filter((row) => row.kind !== "anonymous" && row.kind !== "share" && !isOfDisabled(row)),
    principalsOf,
  );
  const kind = has("anonymous") ? "everyone" : "signed-in";
  const links = has("anonymous") ? [] : rows.filter((row) => row.kind === "share").map(partyOf);
  return [...links, { kind, name: kind, trusted: false, except }];
}

/** Given `unaffected`, a group comes with those of its members who are affected, and those who are not. */
function named(rows: readonly Audience[], principalsOf: PrincipalsOf, unaffected?: readonly Audience[]): Party[] {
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
    return !isCredential(row) || !users.some((user) => isWithin(row, user));
  });
  const ofGroup = (group: Audience): Party => {
    const membersAmong = (people: readonly Audience[]): Party[] =>
      people.filter((row) => row.kind === "user" && !row.trusted && isWithin(row, group)).map(partyOf);
    return { ...partyOf(group), ...(unaffected && { members: membersAmong(users), except: membersAmong(unaffected) }) };
  };
  const isStranger = ({ kind }: Audience): boolean => kind === "anonymous" || kind === "signed-in";
  return [
    ...rest.filter(isStranger).map(partyOf),
    ...outermost.map(ofGroup),
    ...rest.filter((row) => !isStranger(row)).map(partyOf),
  ];
}

function isCredential({ kind }: Audience): boolean {
  return kind === "email" || kind === "login";
}

function partyOf({ kind, name, trusted }: Audience): Party {
  return { kind, name, trusted };
}

/** In English, for the commands. */
export function describeParties(parties: readonly Party[], max = NAMES_SHOWN): Phrase {
  return listed(parties.map(describeParty), max);
}

function describeParty(party: Party): Phrase {
  const { kind, members = [], except = [] } = party;
  if (members.length + except.length === 0) return labelOf(party);
  if (kind !== "group") return [...labelOf(party), " but ", ...describeParties(except)];
  const but = except.length === 0 ? [] : [members.length === 0 ? "not " : ", but not ", ...describeParties(except, 4)];
  return [...labelOf(party), " (", ...describeParties(members, 4), ...but, ")"];
}

function labelOf({ kind, name, trusted }: Party): Phrase {
  const labels: Record<Party["kind"], Phrase> = {
    everyone: ["everyone"],
    described: [{ name }],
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

import type { KnownVisitor } from "../acl/claim-caveat.js";
import type { Principal } from "../acl/membership.js";
import { ANONYMOUS, describeVisitor, impliedBy, type SignInIdentity, UNLISTED } from "../acl/user-directory.js";
import { CommandError, quote } from "../base/diagnostic.js";
import { foldName, splitEmail } from "../base/names.js";
import { didYouMean } from "../base/suggest.js";
import { formatMoment } from "../base/time.js";
import type { WikiDirectory } from "../model/directory.js";
import { whyNotEnabled } from "../model/people.js";
import type { WikiModel } from "../wiki/wiki.js";

/** A visitor as the command line describes one. */
export type VisitorFlags = {
  readonly as?: string;
  readonly trusted?: boolean;
  readonly email?: readonly string[];
  readonly claim?: readonly Principal[];
  readonly share?: readonly string[];
};

export type DescribedVisitor = KnownVisitor & {
  readonly description: string;
};

export function visitorOf(wiki: WikiModel, flags: VisitorFlags, time: number): DescribedVisitor {
  const { directory } = wiki.rules;
  const { as, trusted, claim: claims = [], share: shares = [] } = flags;
  const isAddress = as !== undefined && directory.meansAddress(as);
  const emails = [...(as && isAddress ? [as] : []), ...(flags.email ?? [])].map(checkedEmail);
  const signsIn = trusted || emails.length + claims.length > 0;
  const { person, group } = personOf(directory, isAddress ? undefined : as, emails, signsIn);
  if (person.by === "nothing" && signsIn) {
    throw new CommandError("an anonymous visitor has no password, address or claim", "leave out `--as anonymous`");
  }
  const facts: Principal[] = [
    ...emails.flatMap((email) => impliedBy(`email:${email}`)),
    ...claims,
    ...shares.map((id) => linkOf(wiki, id)),
    ...(trusted ? (["trusted"] as const) : []),
  ];
  const described = describeVisitor(group ? { by: "name", name: `a member of ${group}` } : person, facts);
  const user = directory.accountOf(person);
  const state = user && whyNotEnabled(user, time, wiki.settings.timezone);
  const caveats = [...(state ? [`${state}, so anonymous`] : []), ...expiredAmong(facts, time, wiki)];
  return {
    description: caveats.length > 0 ? `${described} (${caveats.join("; ")})` : described,
    person,
    facts: group ? [`group:${group}`, ...facts] : facts,
  };
}

function expiredAmong(facts: readonly Principal[], time: number, { shares }: WikiModel): string[] {
  const expired = shares.filter(({ id, expires }) => facts.includes(`share:${id}`) && expires <= time);
  return expired.map(({ id, expires }) => `${id} expired at ${formatMoment(expires)}`);
}

function personOf(
  directory: WikiDirectory,
  name: string | undefined,
  emails: readonly string[],
  signsIn: boolean,
): { person: SignInIdentity; group?: string } {
  if (name === undefined) {
    const [user, other] = new Set(emails.flatMap((email) => directory.accountOf({ by: "email", email }) ?? []));
    if (user && other)
      throw new CommandError(`these addresses are ${user.name}'s and ${other.name}'s`, "give one person's");
    return { person: user ? { by: "name", name: user.name } : signsIn ? UNLISTED : ANONYMOUS };
  }
  const user = directory.user(name);
  if (user) return { person: { by: "name", name: user.name } };
  if (foldName(name) === "anonymous") return { person: ANONYMOUS };
  if (foldName(name) === "signed-in") return { person: UNLISTED };
  const group = directory.group(name)?.name;
  if (group !== undefined) return { person: UNLISTED, group };
  const known = [...[...directory.users, ...directory.groups].map((each) => each.name), "anonymous", "signed-in"];
  const fix = didYouMean(name, known, "name a user, a group, an email address, `anonymous` or `signed-in`");
  throw new CommandError(`no user or group is called ${quote(name)}`, fix);
}

function linkOf({ shares }: WikiModel, typed: string): Principal {
  const ids = shares.filter(({ kind }) => kind !== "token").map(({ id }) => id);
  if (ids.includes(foldName(typed))) return `share:${foldName(typed)}`;
  const fix = didYouMean(typed, ids, "see _shares.yml; for a token, name its user with --as");
  throw new CommandError(`no share link in force is called ${quote(typed)}`, fix);
}

export function checkedEmail(typed: string): string {
  if (splitEmail(typed)) return foldName(typed);
  throw new CommandError(
    `${quote(typed)} is not an email address`,
    'write it like "ana@example.com" or "*@example.com"',
  );
}

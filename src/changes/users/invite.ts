import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { BEGINNING, overlapOf, type TimeWindow } from "../../base/time-window.js";
import { describeWindow } from "../../base/when.js";
import { flagOf, recordOf } from "../../model/fields.js";
import type { Source } from "../../model/source.js";
import type { FileChanges } from "../file-changes.js";
import { publicUrlOf } from "../public-url.js";
import { newTicket } from "../ticket.js";
import { overlayOf, YamlFile } from "../yaml-file.js";
import { addEntry, type NewUser } from "./add.js";
import { Roster } from "./roster.js";

/** When an invitation ends, and when it is made, in milliseconds since 1970. */
type Expiry = { readonly expires: number; readonly now?: number };

export type InvitedUser = FileChanges & {
  readonly name: string;
  readonly link: string;
  readonly hash: string;
  readonly isNew: boolean;
  /** The wiki has no `url`, so the link is for `serve` on this machine. */
  readonly isLocalLink: boolean;
};

export type InvitedUsers = FileChanges & {
  readonly invited: readonly Invitation[];
};

/** `email` is the user's first, or empty. `hash` is what their entry holds of the link. */
export type Invitation = {
  readonly name: string;
  readonly email: string;
  readonly link: string;
  readonly hash: string;
};

/** Adds the user if need be. For one who is listed already, this is how a forgotten password is replaced. */
export function inviteUser(source: Source, request: NewUser & Expiry): InvitedUser {
  const roster = rosterWithPasswords(source);
  const { link, hash, fields } = newInvitation(roster, request.expires);
  const isLocalLink = roster.settings.origin === null;
  if (!roster.findByAnyName(request.name)) {
    const { files } = addEntry(roster, request, new Map([["invite", fields]]));
    return { files, name: request.name, link, hash, isNew: true, isLocalLink };
  }
  const { name, window } = roster.requireEnabled(request.name);
  if (!isUsableIn(window, request)) {
    throw new CommandError(
      `${quote(name)} is a user only ${describeWindow(window, roster.settings.timezone)}, so the link would never work`,
      window.from < request.expires
        ? `to let them in, change \`until\` in ${roster.file}`
        : "invite them nearer that day, or give a later --expires",
    );
  }
  if (request.displayName !== undefined || request.emails?.length || request.groups?.length) {
    throw new CommandError(`${name} is already a user`, "leave out --name, --email and --group, or edit the files");
  }
  const { yaml, entry } = roster.open(name);
  const earlier = yaml.field(entry, "invite");
  // Key by key, so that an invitation which was written over several lines keeps its layout.
  if (yaml.keys(earlier).length === fields.size) for (const [key, value] of fields) yaml.setField(earlier, key, value);
  else yaml.setField(entry, "invite", fields);
  yaml.deleteField(entry, "password");
  return { files: overlayOf(yaml), name, link, hash, isNew: false, isLocalLink };
}

/** Invites whoever has no way to sign in. An invitation counts as one: a new one would end the password chosen with it. */
export function inviteAll(source: Source, expiry: Expiry): InvitedUsers {
  const roster = rosterWithPasswords(source);
  const yaml = new YamlFile(source, roster.file);
  const keys = new Map(yaml.keys([]).map((key) => [key.normalize("NFC"), key]));
  const invitations = roster.users
    .filter((user) => !user.disabled && !user.passwordHash && !user.invite && user.logins.size === 0)
    .filter(({ window }) => isUsableIn(window, expiry))
    .map(({ name, emails: [email = ""] }) => ({ name, email, ...newInvitation(roster, expiry.expires) }));
  yaml.setAll(invitations.map(({ name, fields }) => yaml.fieldChange([keys.get(name) ?? name], "invite", fields)));
  return {
    files: invitations.length > 0 ? overlayOf(yaml) : new Map(),
    invited: invitations.map(({ fields: _, ...invitation }) => invitation),
  };
}

/** An invitation works only within its user's dates. */
export function isUsableIn(account: TimeWindow, { now = BEGINNING, expires }: Expiry): boolean {
  return overlapOf(account, { from: now, until: expires }) !== null;
}

export function newInvitation(
  { settings }: Roster,
  expires: number,
): { link: string; hash: string; fields: Map<string, string> } {
  const { secret, hash, fields } = newTicket(expires);
  return { link: `${publicUrlOf(settings, "-/password")}?invite=${secret}`, hash, fields };
}

function rosterWithPasswords(source: Source): Roster {
  const roster = new Roster(source);
  const { passwords } = recordOf(roster.settings.fields.sign_in, ["passwords"], "setting", new Report());
  if (flagOf(passwords, new Report()) !== false) return roster;
  throw new CommandError(
    "passwords are turned off in gatefold.yml",
    "list the user with `gatefold user add --no-password`",
  );
}

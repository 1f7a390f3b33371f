import { CommandError, Report } from "../../base/diagnostic.js";
import { flagOf, recordOf } from "../../model/fields.js";
import type { YamlChange } from "../../model/yaml-editor.js";
import { linkTo, newTicket } from "../ticket.js";
import { addUser, type NewUser } from "./add.js";
import { deleteField, fieldChange, type Roster, setField, YamlFile } from "./roster.js";

export type Invitation = {
  readonly name: string;
  readonly link: string;
  readonly isNew: boolean;
  readonly lacksAddress: boolean;
};

/** Adds the user if need be. For one who is there already, this is how a forgotten password is replaced. */
export function inviteUser(roster: Roster, wanted: NewUser, expires: number): Invitation {
  requirePasswords(roster);
  const { secret, fields } = newTicket(expires);
  const link = linkTo(roster.settings, `password?invite=${secret}`);
  const isNew = !roster.find(wanted.name);
  const lacksAddress = roster.settings.origin === null;
  if (isNew) {
    addUser(roster, wanted, new Map([["invite", fields]]));
    return { name: wanted.name, link, isNew, lacksAddress };
  }
  const { name } = roster.requireEnabled(wanted.name);
  if (wanted.displayName !== undefined || wanted.emails.length + wanted.groups.length > 0) {
    throw new CommandError(`${name} is already a user`, "leave out --name, --email and --group, or edit the files");
  }
  const { draft, entry } = roster.open(name);
  // An invitation that was written over several lines cannot be replaced in place.
  deleteField(draft, entry, "invite");
  setField(draft, entry, "invite", fields);
  deleteField(draft, entry, "password");
  draft.save();
  return { name, link, isNew, lacksAddress };
}

/** Passes over anyone who has an invitation already, since a new one would end the password that they chose. */
export function inviteAll(roster: Roster, expires: number): { name: string; email: string; link: string }[] {
  requirePasswords(roster);
  const draft = new YamlFile(roster.folder, roster.file);
  const keys = new Map(draft.keys([]).map((key) => [key.normalize("NFC"), key]));
  const changes: YamlChange[] = [];
  const made = roster.users
    .filter((user) => !user.disabled && !user.passwordHash && !user.invite && user.logins.size === 0)
    .map(({ name, emails: [email = ""] }) => {
      const { secret, fields } = newTicket(expires);
      changes.push(fieldChange(draft, [keys.get(name) ?? name], "invite", fields));
      return { name, email, link: linkTo(roster.settings, `password?invite=${secret}`) };
    });
  draft.setAll(changes);
  if (made.length > 0) draft.save();
  return made;
}

function requirePasswords(roster: Roster): void {
  const { passwords } = recordOf(roster.settings.fields.sign_in, ["passwords"], "setting", new Report());
  if (flagOf(passwords, new Report()) === false) {
    throw new CommandError(
      "passwords are turned off in gatefold.yml",
      "list the user with `gatefold user add --no-password`",
    );
  }
}

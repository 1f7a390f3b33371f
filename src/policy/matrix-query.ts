import { type Audience, audienceOfPerson } from "../acl/audiences.js";
import { claimsBehind, mayHaveClaims } from "../acl/claim-caveat.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import { partsOf } from "../acl/user-directory.js";
import { CommandError, quote } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { filePath } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import { formatMoment } from "../base/time.js";
import type { WikiDirectory } from "../model/directory.js";
import { findFile, pathMatcher } from "../wiki/select.js";
import type { WikiModel } from "../wiki/wiki.js";
import { type Matrix, matrixOf } from "./matrix.js";
import {
  type AccessTarget,
  attachmentsOf,
  attachmentTargets,
  guardsOf,
  pageTargets,
  sectionTargets,
} from "./targets.js";
import { checkedEmail } from "./visitor-flags.js";

export type MatrixQuery = {
  readonly by: "page" | "user" | "group" | "email";
  readonly user?: readonly string[];
  readonly group?: readonly string[];
  readonly email?: readonly string[];
  readonly page?: readonly string[];
  readonly right?: Right;
  readonly sections?: boolean;
  readonly attachments?: boolean;
};

export type MatrixView = Matrix & {
  readonly byPage: boolean;
  readonly columns: readonly Right[];
  /** When a share link ends. One that has ended is not listed. */
  expires(audience: Audience): string | undefined;
  /** Who made a share link, and its note. */
  aboutLink(audience: Audience): { readonly by?: string; readonly note?: string };
  /** The providers' claims that may give or cost one of these people more than their own row shows. */
  readonly claims: readonly string[];
};

/** The part of the matrix that was asked for. */
export async function queryMatrix(wiki: WikiModel, query: MatrixQuery, time = Date.now()): Promise<MatrixView> {
  const { by, right } = query;
  const matrix = matrixOf(wiki, await targetsOf(wiki, query), time);
  const chosen = chosenAudiences(wiki.rules.directory, matrix.audiences, query);
  const audiences = chosen.length > 0 ? chosen : matrix.audiences.filter(({ kind }) => by === "page" || kind === by);
  const { directory } = wiki.rules;
  const claims = audiences.some(({ person }) => mayHaveClaims(directory, person))
    ? claimsBehind(directory, guardsOf(matrix.targets))
    : [];
  const ends = new Map(wiki.shares.map(({ id, expires }) => [`share:${id}`, formatMoment(expires)]));
  return {
    expires: ({ id }) => ends.get(id),
    aboutLink({ kind, name }) {
      const link = kind === "share" ? wiki.shares.find(({ id }) => id === name) : undefined;
      return { by: link?.by ?? undefined, note: link?.note ?? undefined };
    },
    claims: claims.map((claim) => partsOf(claim).name),
    byPage: by === "page",
    columns: right ? [right] : RIGHTS,
    targets: matrix.targets,
    audiences,
    rights: (audience, target) => matrix.rights(audience, target).filter((held) => !right || held === right),
  };
}

async function targetsOf(
  wiki: WikiModel,
  { page: typed = [], sections, attachments }: MatrixQuery,
): Promise<AccessTarget[]> {
  const tests = typed.map((each) => pathMatcher(wiki, each));
  const withFiles = attachments || typed.some((each) => findFile(wiki, each) !== undefined);
  const files = new Map<string, FilePath>(wiki.pages.map(({ name, file }) => [name, file]));
  const pathOf = ({ kind, name }: AccessTarget): FilePath =>
    kind === "attachment" ? filePath(name) : required(files.get(name), "the file of a page");
  return [
    ...pageTargets(wiki),
    ...(sections ? sectionTargets(wiki) : []),
    ...(withFiles ? attachmentTargets(await attachmentsOf(wiki)) : []),
  ]
    .filter((target) => tests.length === 0 || tests.some((matches) => matches(pathOf(target))))
    .sort((a, b) => (a.name === b.name ? 0 : a.name < b.name ? -1 : 1));
}

function chosenAudiences(directory: WikiDirectory, all: readonly Audience[], query: MatrixQuery): Audience[] {
  const rows = (noun: string, kinds: readonly string[], typed: string, name: string | undefined): Audience[] => {
    const ofKind = all.filter(({ kind }) => kinds.includes(kind));
    const found = ofKind.filter((row) => row.name === name);
    if (found.length > 0) return found;
    const names = ofKind.map((row) => row.name);
    throw new CommandError(
      `there is no ${noun} called ${quote(typed)}`,
      didYouMean(typed, names, `leave out --${noun}`),
    );
  };
  const { user: users = [], group: groups = [], email: emails = [] } = query;
  const chosen = [
    ...users.flatMap((name) =>
      rows("user", ["user", "anonymous", "signed-in"], name, directory.user(name)?.name ?? foldName(name)),
    ),
    ...groups.flatMap((name) => rows("group", ["group"], name, directory.group(name)?.name)),
    ...emails.map((email) => audienceOfPerson({ by: "email", email: checkedEmail(email) })),
  ];
  return [...new Map(chosen.map((row) => [row.id, row])).values()];
}

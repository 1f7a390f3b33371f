export type Preset = {
  /** One line, for --help. */
  readonly summary: string;
  /** The rules, as they are written into gatefold.yml. */
  readonly rules: string;
  /** Each group that the rules name, and what it is for. The first user joins the first. */
  readonly groups: Readonly<Record<string, string>>;
  /** Front matter for the first page of a new wiki. */
  readonly homeFrontMatter?: string;
};

const ADMINS = { admins: "These people hold every right on every page." };

export const DEFAULT_PRESET: Preset = {
  summary: "whoever signs in reads; admins and a page's owner write",
  groups: ADMINS,
  rules: `admins: [admins]

# The rule for any page that has no nearer one. For a public wiki, write \`read: everyone\`.
acl:
  read: signed-in
  write: owner
`,
};

export const PRESETS: Readonly<Record<string, Preset>> = {
  community: {
    summary: "public; anyone edits, and those who sign in can also delete and revert",
    groups: {
      ...ADMINS,
      moderators: "These people may change the rules of pages.",
      banned: "These accounts can do nothing. Signed out, their owners are visitors like any other.",
    },
    rules: `admins: [admins]

# Anyone may read and edit. What is hard to undo takes an account.
acl:
  read: everyone
  write: everyone
  delete: signed-in
  rename: signed-in
  revert: signed-in
  admin: [moderators]
  deny:
    read: [banned]
    write: [banned]
    admin: [banned]
`,
  },
  cms: {
    summary: "public; only webmasters edit",
    groups: { webmasters: ADMINS.admins },
    rules: `admins: [webmasters]

# Visitors only read. \`draft: true\` hides a page until it is ready.
acl:
  read: everyone
  write: nobody

acls:
  # \`acl: open\` lets visitors write on one page, such as a guest book.
  open:
    write: everyone
    create: nobody
    upload: nobody
    delete: nobody
    rename: nobody
    revert: nobody
`,
  },
  intranet: {
    summary: "for a private network; anyone edits, and those who sign in also set rules",
    groups: ADMINS,
    rules: `admins: [admins]

# Whoever reaches the server may read and edit, so serve this on a private network only.
acl:
  read: everyone
  write: everyone
  delete: signed-in
  rename: signed-in
  revert: signed-in
  admin: signed-in
`,
  },
  company: {
    summary: "public; editors write and set the rules of pages",
    groups: { ...ADMINS, editors: "These people write pages and decide who else may." },
    rules: `admins: [admins]

# Editors keep \`admin\` on a page with rules of its own, unless those name \`admin\` too.
acl:
  read: everyone
  write: [editors]
  admin: [editors]
`,
  },
  team: {
    summary: "private; the team reads and writes",
    groups: { ...ADMINS, team: "These people read and write every page that has no rule of its own." },
    rules: `admins: [admins]

# An account alone gives nothing, so a guest can be let into single pages.
acl:
  read: [team]
  write: [team]
`,
  },
  vault: {
    summary: "nothing is published until a page says so",
    groups: {},
    homeFrontMatter: "acl: internal",
    rules: `# Nobody reads a note until its front matter says who may:
#   acl: public        anyone
#   acl: internal      whoever signs in
#   acl: [ana, ben]    these people
# A note that nobody may read stays on this machine.
publish: chosen
acl:
  read: nobody
  write: nobody
`,
  },
};

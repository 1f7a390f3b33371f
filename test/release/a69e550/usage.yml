# Recorded from a69e550 by record.js. Do not edit.

- name: gatefold
  arguments: []
  flags:
    -V: { takes: nothing }
    --version: { takes: nothing }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands:
    - acl
    - audit
    - backup
    - build
    - check
    - deploy
    - dev
    - diff
    - explain
    - export
    - guard
    - hook
    - import
    - init
    - matrix
    - serve
    - share
    - user
- name: gatefold acl
  arguments: []
  flags: { -h: { takes: nothing }, --help: { takes: nothing } }
  subcommands: [set]
- name: gatefold audit
  arguments: []
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    --url: { takes: <value> }
    --user: { takes: <value> }
    --page: { takes: <value> }
    --since: { takes: <value> }
    --until: { takes: <value> }
    --event: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold backup
  arguments: [{ takes: <value> }]
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold build
  arguments: []
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold check
  arguments: []
  flags:
    --input: { takes: <value> }
    --no-mounts: { takes: nothing }
    --mount: { takes: <value> }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold deploy
  arguments: []
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    --name: { takes: <value> }
    --dry-run: { takes: nothing }
    --since: { takes: <value> }
    --yes: { takes: nothing }
    --verify: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold dev
  arguments: []
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    --no-mounts: { takes: nothing }
    --mount: { takes: <value> }
    --port: { takes: <value>, default: "8787" }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold diff
  arguments: [{ takes: <value> }, { takes: "[value]" }]
  flags:
    --input: { takes: <value> }
    --no-mounts: { takes: nothing }
    --mount: { takes: <value> }
    --merge: { takes: nothing }
    --all: { takes: nothing }
    --format: { takes: <value>, choices: [text, json, markdown], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold explain
  arguments: [{ takes: <value> }]
  flags:
    --input: { takes: <value> }
    --as: { takes: <value> }
    --right:
      takes: <value>
      choices: [read, write, create, upload, comment, delete, rename, revert, history, admin]
      default: read
    --trusted: { takes: nothing }
    --email: { takes: <value> }
    --claim: { takes: <value> }
    --share: { takes: <value> }
    --at: { takes: <value> }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold export
  arguments: []
  flags:
    --input: { takes: <value> }
    --as: { takes: <value> }
    --output: { takes: <value> }
    --url: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold guard
  arguments: [{ takes: <value> }, { takes: <value> }]
  flags:
    --input: { takes: <value> }
    --editor: { takes: <value> }
    --outer: { takes: <value> }
    --mount: { takes: <value> }
    --trusted: { takes: nothing }
    --as: { takes: <value> }
    --login: { takes: <value> }
    --pushes: { takes: <value> }
    --merge: { takes: nothing }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold hook
  arguments: []
  flags: { -h: { takes: nothing }, --help: { takes: nothing } }
  subcommands: [install, print, run]
- name: gatefold import
  arguments: [{ takes: <value>, choices: [moin, twiki] }, { takes: <value> }]
  flags:
    --output: { takes: <value> }
    --config: { takes: <value> }
    --old-url: { takes: <value> }
    --no-history: { takes: nothing }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold init
  arguments: []
  flags:
    --input: { takes: <value> }
    --github: { takes: <value> }
    --branch: { takes: <value> }
    --preset: { takes: <value>, choices: [community, cms, intranet, company, team, vault] }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold matrix
  arguments: []
  flags:
    --input: { takes: <value> }
    --by: { takes: <value>, choices: [page, user, group, email], default: page }
    --user: { takes: <value> }
    --group: { takes: <value> }
    --email: { takes: <value> }
    --page: { takes: <value> }
    --right:
      takes: <value>
      choices: [read, write, create, upload, comment, delete, rename, revert, history, admin]
    --sections: { takes: nothing }
    --attachments: { takes: nothing }
    --at: { takes: <value> }
    --format: { takes: <value>, choices: [text, json, csv], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold serve
  arguments: []
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    --port: { takes: <value>, default: "8787" }
    --host: { takes: <value>, default: 127.0.0.1 }
    --trust-proxy: { takes: nothing }
    --follow: { takes: <value> }
    --branch: { takes: <value> }
    --poll: { takes: <value>, default: "30" }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold share
  arguments: [{ takes: "[value]" }]
  flags:
    --input: { takes: <value> }
    --subtree: { takes: nothing }
    --token: { takes: <value> }
    --expires: { takes: <value>, default: 7d }
    --as: { takes: <value> }
    --note: { takes: <value> }
    --list: { takes: nothing }
    --revoke: { takes: <value...> }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user
  arguments: []
  flags: { -h: { takes: nothing }, --help: { takes: nothing } }
  subcommands: [add, disable, invite, list, passwd, remove, signout]
- name: gatefold acl set
  arguments: [{ takes: <value...> }]
  flags:
    --input: { takes: <value> }
    --right:
      takes: <value>
      choices: [read, write, create, upload, comment, delete, rename, revert, history, admin]
    --deny: { takes: nothing }
    --folder: { takes: nothing }
    --to: { takes: <value> }
    --add: { takes: <value> }
    --remove: { takes: <value> }
    --unset: { takes: nothing }
    --from: { takes: <value> }
    --dry-run: { takes: nothing }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold hook install
  arguments: [{ takes: <value> }]
  flags:
    --editor: { takes: <value> }
    --outer: { takes: <value> }
    --mount: { takes: <value> }
    --trusted: { takes: nothing }
    --host: { takes: <value>, choices: [ssh, unix, gitolite, gitea, gitlab] }
    --input: { takes: <value> }
    --bootstrap: { takes: <value> }
    --open-branches: { takes: nothing }
    --branch: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold hook print
  arguments: []
  flags:
    --editor: { takes: <value> }
    --outer: { takes: <value> }
    --mount: { takes: <value> }
    --trusted: { takes: nothing }
    --host: { takes: <value>, choices: [ssh, unix, gitolite, gitea, gitlab] }
    --input: { takes: <value> }
    --bootstrap: { takes: <value> }
    --open-branches: { takes: nothing }
    --branch: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold hook run
  arguments: []
  flags:
    --editor: { takes: <value> }
    --outer: { takes: <value> }
    --mount: { takes: <value> }
    --trusted: { takes: nothing }
    --host: { takes: <value>, choices: [ssh, unix, gitolite, gitea, gitlab] }
    --input: { takes: <value> }
    --bootstrap: { takes: <value> }
    --open-branches: { takes: nothing }
    --branch: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user add
  arguments: [{ takes: <value> }]
  flags:
    --input: { takes: <value> }
    --password-stdin: { takes: nothing }
    --name: { takes: <value> }
    --email: { takes: <value> }
    --group: { takes: <value> }
    --no-password: { takes: nothing }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user disable
  arguments: [{ takes: <value> }]
  flags: { --input: { takes: <value> }, -h: { takes: nothing }, --help: { takes: nothing } }
  subcommands: []
- name: gatefold user invite
  arguments: [{ takes: "[value...]" }]
  flags:
    --input: { takes: <value> }
    --name: { takes: <value> }
    --email: { takes: <value> }
    --group: { takes: <value> }
    --expires: { takes: <value>, default: 7d }
    --all: { takes: nothing }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user list
  arguments: []
  flags:
    --input: { takes: <value> }
    --format: { takes: <value>, choices: [text, json], default: text }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user passwd
  arguments: [{ takes: <value> }]
  flags:
    --input: { takes: <value> }
    --password-stdin: { takes: nothing }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []
- name: gatefold user remove
  arguments: [{ takes: <value> }]
  flags: { --input: { takes: <value> }, -h: { takes: nothing }, --help: { takes: nothing } }
  subcommands: []
- name: gatefold user signout
  arguments: [{ takes: <value> }]
  flags:
    --input: { takes: <value> }
    --output: { takes: <value> }
    --state: { takes: <value> }
    --url: { takes: <value> }
    -h: { takes: nothing }
    --help: { takes: nothing }
  subcommands: []

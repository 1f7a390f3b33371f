# Recorded from a69e550 by record.js. Do not edit.

- run: gatefold check --input . --no-mounts --format json
  gives: { status: 0, json: { ok: true, errors: 0, warnings: 0, diagnostics: [] } }
- run: gatefold build --input . --output ../out --state ../state
  makes: [../out/assets, ../out/worker.js, ../out/manifest.json]
  gives: { status: 0 }
- run: gatefold deploy --dry-run --name pinned --since HEAD~1 --yes --output ../out
  shows: [env.ACCOUNTS, env.ASSETS, '"pinned"']
  gives: { status: 0 }
- run: gatefold export --as anonymous --output ../site --url https://example.com/wiki
  makes:
    - ../site/index.html
    - ../site/Home/index.html
    - ../site/Home.md
    - ../site/404.html
    - ../site/sitemap.xml
  gives: { status: 0 }
- run: gatefold explain Home --as ana --right write --trusted --at HEAD~1 --format json
  gives:
    status: 0
    json:
      kind: page
      name: Home
      visitor: ana (by HTTP Basic)
      right: write
      allowed: true
      checks:
        - right: write
          allowed: true
          reasons:
            - allowed: true
              rule: { at: { file: gatefold.yml, line: 3 }, text: "write: signed-in", allow: true, who: [signed-in] }
              leftOut: false
              chain: [signed-in]
              passedOver: [{ at: { file: gatefold.yml, line: 2 }, text: "admins: root", allow: true, who: [user:root] }]
              exceptions: []
              overruled: []
        - right: read
          allowed: true
          reasons:
            - allowed: true
              rule: { at: { file: Home.md, line: 2 }, text: "public: everyone reads", allow: true, who: [everyone] }
              leftOut: false
              chain: [everyone]
              passedOver: [{ at: { file: gatefold.yml, line: 2 }, text: "admins: root", allow: true, who: [user:root] }]
              exceptions: []
              overruled: []
      sections:
        - line: 6
          depth: 0
          shown: true
          allowed: true
          reasons:
            - allowed: true
              rule: { at: { file: Home.md, line: 6 }, text: only crew, allow: true, who: [group:crew] }
              leftOut: false
              chain: [user:ana, group:crew]
              passedOver: [{ at: { file: gatefold.yml, line: 2 }, text: "admins: root", allow: true, who: [user:root] }]
              exceptions: []
              overruled: []
- run: gatefold explain crew/budget.csv --email eve@example.com --claim corp:teams=x --share $share --format json
  gives:
    status: 0
    json:
      kind: attachment
      name: crew/budget.csv
      visitor: someone at eve@example.com, with the claim corp:teams=x, with the share link s3dcb55
      right: read
      allowed: true
      checks:
        - right: read
          allowed: true
          reasons:
            - allowed: true
              rule:
                at: { file: _shares.yml, line: 1 }
                text: the share link s3dcb55, until 2090-01-08T00:00:19Z
                allow: true
                who: [share:s3dcb55]
              leftOut: false
              chain: [share:s3dcb55]
              passedOver: []
              exceptions: []
              overruled: []
      sections: []
- run: gatefold matrix --right read --sections --attachments --format json
  gives:
    status: 0
    json:
      revision: null
      audiences:
        - { id: anonymous, kind: anonymous, name: anonymous, trusted: false }
        - { id: signed-in, kind: signed-in, name: signed-in, trusted: false }
        - { id: user:ana, kind: user, name: ana, trusted: false }
        - { id: user:ben, kind: user, name: ben, trusted: false }
        - { id: user:cy, kind: user, name: cy, trusted: false }
        - { id: user:dee, kind: user, name: dee, trusted: false }
        - { id: user:root, kind: user, name: root, trusted: false }
        - { id: group:crew, kind: group, name: crew, trusted: false }
        - id: share:s3dcb55
          kind: share
          name: s3dcb55
          trusted: false
          expires: 2090-01-08T00:00:19Z
      targets:
        - kind: page
          name: Home
          access:
            anonymous: [read]
            signed-in: [read]
            user:ana: [read]
            user:ben: [read]
            user:cy: [read]
            user:dee: [read]
            user:root: [read]
            group:crew: [read]
            share:s3dcb55: [read]
        - kind: section
          name: Home
          line: 6
          access: { user:ana: [read], user:root: [read], group:crew: [read] }
        - kind: page
          name: _Footer
          access:
            anonymous: [read]
            signed-in: [read]
            user:ana: [read]
            user:ben: [read]
            user:cy: [read]
            user:dee: [read]
            user:root: [read]
            group:crew: [read]
            share:s3dcb55: [read]
        - kind: page
          name: _Sidebar
          access:
            anonymous: [read]
            signed-in: [read]
            user:ana: [read]
            user:ben: [read]
            user:cy: [read]
            user:dee: [read]
            user:root: [read]
            group:crew: [read]
            share:s3dcb55: [read]
        - kind: page
          name: crew/Plan
          access: { user:ana: [read], user:root: [read], group:crew: [read], share:s3dcb55: [read] }
        - kind: attachment
          name: crew/budget.csv
          access: { user:ana: [read], user:root: [read], group:crew: [read], share:s3dcb55: [read] }
        - kind: page
          name: docs/Guide
          access:
            signed-in: [read]
            user:ana: [read]
            user:ben: [read]
            user:cy: [read]
            user:dee: [read]
            user:root: [read]
            group:crew: [read]
- run: gatefold matrix --by user --user ben --group crew --email eve@example.com --page docs --at HEAD --format csv
  shows: ["who,kind,trusted,expires,page,type,line,read,write", "ben,user,no,,docs/Guide,page,,yes,yes"]
  gives: { status: 0 }
- run: gatefold user add eve --password-stdin --name Eve --email eve@example.com --group crew
  stdin: a first password
  gives: { status: 0 }
- run: gatefold user passwd eve --password-stdin
  stdin: a second password
  gives: { status: 0 }
- run: gatefold user invite fay --name Fay --email fay@example.com --group crew --expires 2d
  shows: [/-/password?invite=]
  gives: { status: 0 }
- run: gatefold user disable ben
  gives: { status: 0 }
- run: gatefold user remove cy
  gives: { status: 0 }
- run: gatefold user list --format json
  hides: ['"cy"']
  gives:
    status: 0
    json:
      users:
        - name: root
          displayName: root
          emails: []
          groups: []
          hasPassword: true
          invited: false
          disabled: false
        - name: ana
          displayName: Ana
          emails: [ana@example.com]
          groups: [crew]
          hasPassword: true
          invited: false
          disabled: false
        - name: ben
          displayName: ben
          emails: []
          groups: []
          hasPassword: false
          invited: false
          disabled: true
        - name: dee
          displayName: dee
          emails: []
          groups: []
          hasPassword: false
          invited: true
          disabled: false
        - name: eve
          displayName: Eve
          emails: [eve@example.com]
          groups: [crew]
          hasPassword: true
          invited: false
          disabled: false
        - name: fay
          displayName: Fay
          emails: [fay@example.com]
          groups: [crew]
          hasPassword: false
          invited: true
          disabled: false
- run: gatefold share --list --format json
  gives:
    status: 0
    json:
      shares:
        - id: s3dcb55
          kind: page
          target: crew/Plan
          by: root
          note: auditor
          expires: 2090-01-08T00:00:19Z
          expired: false
        - id: tf86b4a
          kind: token
          target: root
          by: root
          note: null
          expires: 2090-01-08T00:00:23Z
          expired: false
- run: gatefold share --revoke $share
  gives: { status: 0 }
- run: gatefold share docs/Guide --subtree --expires 12h --as ana --note guest --format json
  gives:
    status: 0
    json:
      id: <any string>
      secret: <any string>
      by: ana
      opened: [docs/Guide]
      leftOut: []
      expires: <any string>
- run: gatefold share --token ana --format json
  gives:
    status: 0
    json: { id: <any string>, secret: <any string>, by: root, user: ana, expires: <any string> }
- run: git reset -q --hard
  gives: { status: 0 }
- run: gatefold acl set docs/Guide --right read --to crew --dry-run --format json
  gives:
    status: 0
    json:
      written: false
      matched: 1
      changes: [{ file: docs/Guide.md, before: null, after: [crew] }]
      listless: []
- run: gatefold acl set crew --folder --right read --add ben --from crew --format json
  gives:
    status: 0
    json:
      written: true
      matched: 1
      changes: [{ file: crew/_acl.yml, before: [crew], after: [crew, ben] }]
      listless: []
- run: git mv docs/Guide.md docs/Steps.md
  gives: { status: 0 }
- run: git mv _comments/docs/Guide _comments/docs/Steps
  gives: { status: 0 }
- run: git commit -qam Widen
  write:
    _groups/crew.yml: |
      members: [ana, cy]
  gives: { status: 0 }
- run: gatefold diff HEAD~1 HEAD --merge --all --format json
  gives:
    status: 0
    json:
      widens: true
      changes:
        - effect: gain
          who: ben and cy
          audiences: [user:ben, user:cy]
          rule: { at: { file: crew/_acl.yml, line: 1 }, text: "read: crew, ben" }
          rights: [read]
          items:
            - { kind: page, name: crew/Plan, status: kept }
            - { kind: attachment, name: crew/budget.csv, status: kept }
          public: false
        - effect: gain
          who: cy
          audiences: [user:cy]
          rule: null
          rights: [read]
          items: [{ kind: section, name: Home, line: 6, status: kept }]
          public: false
        - effect: gain
          who: cy
          audiences: [user:cy]
          rule: { at: { file: crew/_acl.yml, line: 2 }, text: "write: crew" }
          rights: [write, create, upload, comment, delete, rename, revert, history]
          items: [{ kind: page, name: crew/Plan, status: kept }]
          public: false
      notes: [{ code: group-members-added, text: "Joins crew: cy", widens: false }]
      moved: [{ kind: page, name: docs/Steps, status: kept, was: { name: docs/Guide } }]
- run: gatefold guard HEAD~1 HEAD --as ben --merge --trusted --format json
  gives:
    status: 1
    json:
      ok: false
      base: 984de81e86970e5254fdd565c2627d826035d1e7
      head: a4d1c5b80bceb91b55c3cef2ecc6b46576e58288
      objections:
        - file: _groups/crew.yml
          line: 1
          code: needs-site-admin
          cause: <any string>
          fix: <any string>
          right: admin
          rule: { at: { file: gatefold.yml, line: 2 }, text: "admins: root" }
          secret: false
        - file: crew/_acl.yml
          line: 1
          code: missing-right
          cause: <any string>
          fix: <any string>
          right: admin
          rule: { at: null, text: "by default, admin: nobody" }
          secret: true
- run: git clone -q --bare . ../bare.git
  gives: { status: 0 }
- run: gatefold hook install ../bare.git --host ssh --branch main --bootstrap root --editor cy --open-branches --trusted
  makes: [../bare.git/hooks/pre-receive]
  gives: { status: 0 }
- run: gatefold hook print --host gitea --branch main --input .
  shows: [hook run --host=gitea --branch=main]
  gives: { status: 0 }
- about: the command in an installed hook refuses to delete the published branch
  run: gatefold hook run --host=ssh --branch=main --editor=cy --bootstrap=root --trusted --open-branches
  in: bare.git
  env: { GATEFOLD_USER: ben }
  stdin: |
    $revision 0000000000000000000000000000000000000000 refs/heads/main
  shows: [published-branch]
  gives: { status: 1 }
- about: check reports errors and warnings
  run: gatefold check --format json
  write:
    Typo.md: |
      ---
      acl: [crwe]
      ---
    Open.md: |
      <!-- never closed
  shows: [unknown-principal, open-comment]
  gives:
    status: 1
    json:
      ok: false
      errors: 1
      warnings: 1
      diagnostics:
        - file: Open.md
          line: 1
          severity: warning
          code: open-comment
          cause: <any string>
          fix: <any string>
        - file: Typo.md
          line: 2
          severity: error
          code: unknown-principal
          cause: <any string>
          fix: <any string>
- about: a wrong call exits with 2
  run: gatefold check --no-such-flag
  gives: { status: 2 }
- run: git init -q -b main ../new
  gives: { status: 0 }
- run: gatefold init --preset company --github https://example.com/gatefold.git#$revision --branch main
  in: new
  makes: [gatefold.yml, _users.yml, .github/workflows/gatefold-deploy.yml]
  gives: { status: 0 }
- run: gatefold import moin . --output ../imported --config wikiconfig.py --old-url https://old.example --no-history
    --format json
  in: moin
  write:
    wikiconfig.py: |
      class Config(DefaultConfig):
          acl_rights_default = u'Known:read,write All:read'
    user/1200000000.00.1: |
      name=Ana
    pages/FrontPage/current: |
      00000001
    pages/FrontPage/revisions/00000001: |
      #acl Ana:read,write
      = Hello =
      <<Unknown>>
  makes: [../imported/FrontPage.md, ../imported/gatefold.yml]
  gives:
    status: 0
    json:
      pages: 1
      attachments: 0
      users: 1
      commits: 0
      publicPages: 0
      toInvite: [Ana]
      notes:
        - { topic: access, file: gatefold.yml, text: The site's ACLs were read from wikiconfig.py. }
        - { topic: unconverted, file: FrontPage.md, line: 9, text: <<Unknown>> }
      errors: []

# One plan, because starting a server costs more than all its requests.

# Opens the wiki and the state folder that support/store.js had the release make.
- about: the audit trail is read from the state folder
  run: gatefold audit --state ../state
  shows: [live, sign-in-failed, sign-out, password-set, '"share"', '"token"', refused, '"read"', '"edit"']
- serve: gatefold serve --port 0 --host 127.0.0.1 --trust-proxy --input . --output ../out --state ../state

- { about: a cookie still signs in, path: /crew/Plan, headers: { cookie: $anaCookie }, shows: [The plan] }
- {
    about: a signed-out cookie stays dead,
    path: /docs/Guide,
    headers: { cookie: $signedOutCookie },
    gives: { status: 404 },
  }
- { about: that user's other cookie lives, path: /docs/Guide, headers: { cookie: $benCookie } }
- {
    about: a cookie from before a new password stays dead,
    path: /docs/Guide,
    headers: { cookie: $cyCookie },
    gives: { status: 404 },
  }
- { about: a person's own password works, path: /-/login, form: { username: cy, password: "a password of cy's own" } }
- { about: the password that it replaced does not, path: /docs/Guide, as: cy, gives: { status: 401 } }
- { about: an invitation still opens, path: $invitation, shows: [dee] }

- { about: a share link leads to its page, path: $link, browser: guest, gives: { status: 302, location: /crew/Plan } }
- { about: it opens the page's file, path: /crew/budget.csv, browser: guest, shows: ["item,cost"] }
- { about: it opens no other page, path: /docs/Guide, browser: guest, gives: { status: 404 } }
- { about: a link's cookie still opens its page, path: /crew/Plan, headers: { cookie: $linkCookie } }
- { about: a token acts as its user, path: /crew/Plan.md, headers: { authorization: Bearer $token } }

- about: the wiki's own templates get their data, strings and slots, and the comment is shown
  path: /docs/Guide
  as: ana
  shows:
    - "[own layout.liquid]"
    - "[own page.liquid]"
    - "[own account.liquid]"
    - <html lang="en" dir="ltr">
    - <title>Guide · Pinned</title>
    - <img src="$theme/icon.svg"
    - <a href="/docs/Guide.md"
    - Sign out°
    - <bdi>Ana</bdi>
    - Then rest.
    - agreed
    - href="/-/tags/howto"
    - <ul><li
    - <span>Edited
    - href="/docs"
    - href="/Home"
    - href="/-/edit/docs/Guide"
    - A stored comment.
    - The sidebar.
    - The footer.
- { path: /Home, shows: ['content="Welcome to the', 'href="/-/login?next='], hides: [door code] }
- { path: /-/login?next=/Home, shows: ["[own login.liquid]", 'value="/Home"', /-/login/corp?next=] }
- { path: /-/account, headers: { cookie: $anaCookie }, shows: ["[own logout.liquid]"] }
- { path: /-/password, headers: { cookie: $anaCookie }, shows: ["[own password.liquid]", 'value="ana"'] }
- { path: /-/pages, shows: ["[own list.liquid]", Home] }
- { path: /-/search?q=welcome, shows: ["[own search.liquid]", 'value="welcome"'] }
- { path: /Nowhere, shows: ["[own message.liquid]"], gives: { status: 404 } }
- {
    about: history names who saved in the browser,
    path: /-/history/docs/Guide,
    as: ben,
    shows: ["[own editor.liquid]", Ana, Add rest],
  }
- { about: the styles keep their variables and take the wiki's own, path: $theme/style.css, shows: [.own-style] }
- { path: $theme/extra.js, shows: [An own script] }
- { path: $theme/script.js }
- { path: $theme/editor.js }

- run: gatefold backup ../backup --state ../state
- about: the backup holds the trail
  run: gatefold audit --state ../backup --user ana --page crew/ --since 2026-01-01 --until 2099-01-01 --event read,refused
  shows: [crew/Plan]

# Each route that takes no form of the editor's, and each command that talks to a server.
- { path: /, shows: [Welcome] }
- { path: /Home, as: ana, shows: [door code] }
- { path: /Home, method: HEAD }
- { path: /Home.md, shows: ["[[Guide]]"], hides: [door code] }
- { path: /crew/Plan, as: ben, gives: { status: 404 } }
- { path: /crew/budget.csv, as: ana, headers: { range: bytes=0-3 }, gives: { status: 206 } }
- { path: /docs, as: ana, shows: [/docs/Guide] }
- { path: /DOCS/guide/, as: ana, gives: { status: 302 } }
- { path: /docs/Guide.html, as: ana, gives: { status: 302 } }
- { path: /Guide, as: ana, gives: { status: 302 } }
- { path: /Manual, as: ana, gives: { status: 302 } }
- { path: /wiki/docs/Guide, as: ana, gives: { status: 302 } }
- { path: "/crew?action=AttachFile&target=budget.csv", as: ana, gives: { status: 302 } }
- { path: "/crew?filename=budget.csv", as: ana, gives: { status: 302 } }
- { path: /-/pages?page=1, as: ana, shows: [/crew/Plan] }
- { path: /-/pages/crew, as: ana, shows: [/crew/Plan] }
- { path: /-/backlinks/docs/Guide, as: ana, shows: [/Home] }
- { path: /-/recent, as: ana, shows: [/docs/Guide] }
- { path: /-/tags, as: ana, shows: [howto] }
- { path: /-/tags/howto, as: ana, shows: [/docs/Guide] }
- { path: /-/search?q=plan, as: ana, shows: [/crew/Plan] }
- { path: "/-/search?q=plan&page=1", as: ana, headers: { accept: application/json } }
- { path: "/-/access/crew/Plan?as=ana&right=write", as: root, shows: ["crew/_acl.yml:2"] }
- { path: /robots.txt, shows: [sitemap.xml] }
- { path: /sitemap.xml, shows: [/Home] }
- { path: /feed.xml, shows: [/Home] }
- { path: /llms.txt, shows: [/Home.md] }
- { path: /-/health }

- { path: /-/login/corp?next=/Home, gives: { status: 302 } }
- { path: "/-/callback/corp?state=stale&code=none", gives: { status: 400 } }
- { path: /-/login, form: { username: ben, password: "ben's password", next: /docs/Guide }, browser: laptop }
- { path: /-/login, form: { username: ben, password: "ben's password" }, browser: phone }
- { path: /-/logout, browser: laptop }
- { path: /-/logout, form: { everywhere: "true" }, browser: laptop }
- { about: that signed the other browser out too, path: /docs/Guide, browser: phone, gives: { status: 404 } }
- { path: $invitation, form: { password: "dee's password", again: "dee's password" }, browser: dee }
- {
    path: /-/password,
    form: { current: "dee's password", password: a later password, again: a later password },
    browser: dee,
  }
- { path: /docs/Guide, as: dee, password: a later password }
- { run: gatefold user signout dee --url $url, env: { GATEFOLD_TOKEN: $token } }
- { about: that signed them out, path: /docs/Guide, browser: dee, gives: { status: 404 } }
- { path: /-/signout-user, as: root, form: { user: ben, subject: "user:ben" }, gives: { status: 204 } }
- { path: "/-/audit?event=password-set&user=dee&after=0", as: root, shows: [invitation] }
- {
    run: gatefold audit --url $url --event sign-out-everywhere --since 1d,
    env: { GATEFOLD_TOKEN: $token },
    shows: [dee],
  }
- run: gatefold deploy --verify $url --output ../out

# Each of the editor's forms. A recording holds all the fields that the release's form had, and the commit they made.
- { path: /-/new, as: ana }
- { path: /-/new/docs, as: ana }
- { path: /-/edit/docs/Guide, as: ana }
- { path: /-/comment/docs/Guide, as: ana }
- { path: /-/rename/docs/Guide, as: ana }
- { path: /-/delete/docs/Guide, as: ana }
- { path: /-/rules/docs/Guide, as: root }
- { path: /-/history/docs/Guide?revision=$revision, as: ana, shows: [Second] }

- { path: /-/history/docs/Guide?revert=$revision, as: ana, fill: {} }
- { path: /-/comment/docs/Guide?remove=$comment, as: ben, fill: {} }
- { path: /-/comment/docs/Guide, as: ana, fill: { text: A new comment. } }

- { path: /-/new, as: ana, fill: { name: Idea, text: Not yet., draft: "on" } }
- { path: /-/new, as: ana, fill: { name: Notes, text: "One.\n", summary: Take notes } }
- {
    path: /-/edit/Notes,
    as: ben,
    fill: { text: "*Soon*", do: preview },
    shows: [<em>Soon</em>],
    gives: { status: 200 },
  }
- { path: /-/edit/Notes, as: ben, fill: { text: "Two.\n", summary: Count on } }
- about: a save from an older text meets a conflict
  path: /-/edit/Notes
  as: ben
  form: { base: "One.\n", text: "Three.\n" }
  gives: { status: 409 }
- { path: /-/files/Notes, as: ana, fill: {}, files: { list.txt: first } }
- { path: /-/files/Notes, as: ana }
- { path: /-/files/Notes, as: ana, fill: { replace: "on" }, files: { list.txt: second } }
- { path: /-/files/Notes, as: ana, form: { remove: Notes/list.txt } }
- { path: /-/rules/Notes, as: root, fill: { owner: ben, read: "crew, ben", write: crew } }
- { path: /-/rename/Notes, as: ana, fill: { name: Minutes } }
- { path: /-/delete/Minutes, as: ana, fill: { summary: Done } }
- {
    about: a move that adds readers asks first,
    path: /-/rename/crew/Plan,
    as: root,
    fill: { name: Plan },
    gives: { status: 409 },
  }
- { about: it is made once confirmed, path: /-/rename/crew/Plan, as: root, fill: { name: Plan, confirm: "on" } }

# The routes that only `dev` and `serve --follow` have.
- serve: gatefold dev --port 0 --no-mounts
- { path: /-/dev/as, form: { user: ana }, browser: author, gives: { status: 204 } }
- { path: /-/dev/status, browser: author }
- { path: /-/dev/toolbar.js }

- serve: gatefold serve --port 0 --follow ../wiki --branch main --poll 60
  in: follower
  write: { .keep: "" }
  env: { GATEFOLD_WEBHOOK_SECRET: a secret for the webhook }
- { path: /-/status, as: root }
- { path: /-/webhook, method: POST, headers: { x-gitlab-token: a secret for the webhook }, gives: { status: 202 } }

# Each route that takes no form of the editor's, and each command that talks to a server.
- serve: gatefold serve --port 0 --output ../out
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

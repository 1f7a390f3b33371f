# Recorded from a69e550 by record.js. Do not edit.

- serve: gatefold serve --port 0 --output ../out
  gives: {}
- path: /
  shows: [Welcome]
  gives: { status: 200, type: text/html }
- path: /Home
  as: ana
  shows: [door code]
  gives: { status: 200, type: text/html, fields: [text] }
- path: /Home
  method: HEAD
  gives: { status: 200, type: text/html }
- path: /Home.md
  shows: ["[[Guide]]"]
  hides: [door code]
  gives: { status: 200, type: text/markdown }
- path: /crew/Plan
  as: ben
  gives: { status: 404, type: text/html }
- path: /crew/budget.csv
  as: ana
  headers: { range: bytes=0-3 }
  gives: { status: 206, type: text/csv }
- path: /docs
  as: ana
  shows: [/docs/Guide]
  gives: { status: 200, type: text/html }
- path: /DOCS/guide/
  as: ana
  gives: { status: 302, location: /docs/Guide }
- path: /docs/Guide.html
  as: ana
  gives: { status: 302, location: /docs/Guide }
- path: /Guide
  as: ana
  gives: { status: 302, location: /docs/Guide }
- path: /Manual
  as: ana
  gives: { status: 302, location: /docs/Guide }
- path: /wiki/docs/Guide
  as: ana
  gives: { status: 302, location: /docs/Guide }
- path: /crew?action=AttachFile&target=budget.csv
  as: ana
  gives: { status: 302, location: /crew/budget.csv?action=AttachFile&target=budget.csv }
- path: /crew?filename=budget.csv
  as: ana
  gives: { status: 302, location: /crew/budget.csv?filename=budget.csv }
- path: /-/pages?page=1
  as: ana
  shows: [/crew/Plan]
  gives: { status: 200, type: text/html }
- path: /-/pages/crew
  as: ana
  shows: [/crew/Plan]
  gives: { status: 200, type: text/html }
- path: /-/backlinks/docs/Guide
  as: ana
  shows: [/Home]
  gives: { status: 200, type: text/html }
- path: /-/recent
  as: ana
  shows: [/docs/Guide]
  gives: { status: 200, type: text/html }
- path: /-/tags
  as: ana
  shows: [howto]
  gives: { status: 200, type: text/html }
- path: /-/tags/howto
  as: ana
  shows: [/docs/Guide]
  gives: { status: 200, type: text/html }
- path: /-/search?q=plan
  as: ana
  shows: [/crew/Plan]
  gives: { status: 200, type: text/html }
- path: /-/search?q=plan&page=1
  as: ana
  headers: { accept: application/json }
  gives:
    status: 200
    type: application/json
    json:
      query: plan
      total: 1
      page: 1
      pages: 1
      results:
        - title: Plan
          url: /crew/Plan
          folder: crew
          titleHtml: <mark>Plan</mark>
          snippetHtml: The <mark>plan</mark>, and its budget.
- path: /-/access/crew/Plan?as=ana&right=write
  as: root
  shows: [crew/_acl.yml:2]
  gives: { status: 200, type: text/html, fields: [as, right] }
- path: /robots.txt
  shows: [sitemap.xml]
  gives: { status: 200, type: text/plain }
- path: /sitemap.xml
  shows: [/Home]
  gives: { status: 200, type: application/xml }
- path: /feed.xml
  shows: [/Home]
  gives: { status: 200, type: application/atom+xml }
- path: /llms.txt
  shows: [/Home.md]
  gives: { status: 200, type: text/plain }
- path: /-/health
  gives: { status: 200, type: text/plain }
- path: /-/login/corp?next=/Home
  gives: { status: 302, location: <any string>, cookies: [gatefold-flow-corp] }
- path: /-/callback/corp?state=stale&code=none
  gives: { status: 400, type: text/html, fields: [next, password, username] }
- path: /-/login
  form: { username: ben, password: ben's password, next: /docs/Guide }
  browser: laptop
  gives: { status: 303, location: /docs/Guide, cookies: [gatefold-device, gatefold-session] }
- path: /-/login
  form: { username: ben, password: ben's password }
  browser: phone
  gives: { status: 303, location: /, cookies: [gatefold-device, gatefold-session] }
- path: /-/logout
  browser: laptop
  gives: { status: 200, type: text/html, fields: [everywhere] }
- path: /-/logout
  form: { everywhere: "true" }
  browser: laptop
  gives: { status: 303, location: /, cookies: [gatefold-session] }
- about: that signed the other browser out too
  path: /docs/Guide
  browser: phone
  gives: { status: 404, type: text/html }
- path: $invitation
  form: { password: dee's password, again: dee's password }
  browser: dee
  gives: { status: 303, location: /, cookies: [gatefold-device, gatefold-session] }
- path: /-/password
  form: { current: dee's password, password: a later password, again: a later password }
  browser: dee
  gives: { status: 303, location: /-/password?changed, cookies: [gatefold-device, gatefold-session] }
- path: /docs/Guide
  as: dee
  password: a later password
  gives: { status: 200, type: text/html, fields: [text] }
- run: gatefold user signout dee --url $url
  env: { GATEFOLD_TOKEN: $token }
  gives: { status: 0 }
- about: that signed them out
  path: /docs/Guide
  browser: dee
  gives: { status: 404, type: text/html }
- path: /-/signout-user
  as: root
  form: { user: ben, subject: user:ben }
  gives: { status: 204 }
- path: /-/audit?event=password-set&user=dee&after=0
  as: root
  shows: [invitation]
  gives: { status: 200, type: text/plain }
- run: gatefold audit --url $url --event sign-out-everywhere --since 1d
  env: { GATEFOLD_TOKEN: $token }
  shows: [dee]
  gives:
    status: 0
    json:
      - time: <any string>
        event: sign-out-everywhere
        user: ben
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - { time: <any string>, event: sign-out-everywhere, user: dee, by: root }
      - { time: <any string>, event: sign-out-everywhere, user: ben, by: root }
- run: gatefold deploy --verify $url --output ../out
  gives: { status: 0 }
- serve: gatefold dev --port 0 --no-mounts
  gives: {}
- path: /-/dev/as
  form: { user: ana }
  browser: author
  gives: { status: 204, cookies: [gatefold-device, gatefold-session] }
- path: /-/dev/status
  browser: author
  gives:
    status: 200
    type: application/json
    json: { version: 0, problems: "", users: [root, ana, ben, cy, dee], user: ana }
- path: /-/dev/toolbar.js
  gives: { status: 200, type: text/javascript }
- serve: gatefold serve --port 0 --follow ../wiki --branch main --poll 60
  in: follower
  write: { .keep: "" }
  env: { GATEFOLD_WEBHOOK_SECRET: a secret for the webhook }
  gives: {}
- path: /-/status
  as: root
  gives: { status: 200, type: text/plain }
- path: /-/webhook
  method: POST
  headers: { x-gitlab-token: a secret for the webhook }
  gives: { status: 202, type: text/plain }

# Recorded from a69e550 by record.js. Do not edit.

- about: the audit trail is read from the state folder
  run: gatefold audit --state ../state
  shows:
    - live
    - sign-in-failed
    - sign-out
    - password-set
    - '"share"'
    - '"token"'
    - refused
    - '"read"'
    - '"edit"'
  gives:
    status: 0
    json:
      - time: 2090-01-01T00:03:00.225Z
        event: live
        revision: 2cebe11ea0f5e9b8927a091ec1c35ffdeaffb3d8
        uncommitted: false
        build: TZGcVB1lxsLlRg4hFF_YJV
      - time: 2090-01-01T00:03:02.030Z
        event: sign-in
        user: ana
        email: ana@example.com
        way: basic
        address: 127.0.0.1
        revision: 2cebe11ea0f5e9b8927a091ec1c35ffdeaffb3d8
      - time: 2090-01-01T00:03:05.520Z
        event: read
        user: ana
        email: ana@example.com
        way: basic
        page: docs/Guide
        address: 127.0.0.1
        revision: 2cebe11ea0f5e9b8927a091ec1c35ffdeaffb3d8
      - time: 2090-01-01T00:03:10.632Z
        event: live
        revision: d083eb53b5c4f7982a34ce7d94c053c0b47f011e
        uncommitted: false
        build: WcmEnNfvScUCCVYqP-OF6Y
      - time: 2090-01-01T00:03:10.681Z
        event: edit
        user: ana
        email: ana@example.com
        way: basic
        reason: edit
        page: docs/Guide
        commit: d083eb53b5c4f7982a34ce7d94c053c0b47f011e
        address: 127.0.0.1
        revision: 2cebe11ea0f5e9b8927a091ec1c35ffdeaffb3d8
      - time: 2090-01-01T00:03:12.346Z
        event: sign-in
        user: ben
        way: basic
        address: 127.0.0.1
        revision: d083eb53b5c4f7982a34ce7d94c053c0b47f011e
      - time: 2090-01-01T00:03:16.193Z
        event: live
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
        uncommitted: false
        build: vfa-Yb67n_bhw24XwmG2Oz
      - time: 2090-01-01T00:03:16.249Z
        event: edit
        user: ben
        way: basic
        reason: comment
        page: docs/Guide
        commit: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
        address: 127.0.0.1
        revision: d083eb53b5c4f7982a34ce7d94c053c0b47f011e
      - time: 2090-01-01T00:03:16.711Z
        event: sign-in
        user: ana
        email: ana@example.com
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:16.832Z
        event: sign-in
        user: ben
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:18.192Z
        event: sign-in
        user: cy
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:18.353Z
        event: sign-in
        user: ben
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:18.460Z
        event: share
        shares: [sd738d1]
        page: crew/Plan
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:18.644Z
        event: sign-out
        user: ben
        way: password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:22.876Z
        event: password-set
        user: cy
        way: password
        reason: change
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:23.032Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:23.123Z
        event: refused
        user: ben
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:26.774Z
        event: sign-in-failed
        user: ben
        way: password
        reason: wrong-password
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:26.846Z
        event: token
        user: root
        way: token
        token: tf51315
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
- serve: gatefold serve --port 0 --host 127.0.0.1 --trust-proxy --input . --output ../out --state ../state
  gives: {}
- about: a cookie still signs in
  path: /crew/Plan
  headers: { cookie: $anaCookie }
  shows: [The plan]
  gives: { status: 200, type: text/html, fields: [text] }
- about: a signed-out cookie stays dead
  path: /docs/Guide
  headers: { cookie: $signedOutCookie }
  gives: { status: 404, type: text/html }
- about: that user's other cookie lives
  path: /docs/Guide
  headers: { cookie: $benCookie }
  gives: { status: 200, type: text/html, fields: [text] }
- about: a cookie from before a new password stays dead
  path: /docs/Guide
  headers: { cookie: $cyCookie }
  gives: { status: 404, type: text/html }
- about: a person's own password works
  path: /-/login
  form: { username: cy, password: a password of cy's own }
  gives: { status: 303, location: /, cookies: [gatefold-device, gatefold-session] }
- about: the password that it replaced does not
  path: /docs/Guide
  as: cy
  gives: { status: 401, type: text/html }
- about: an invitation still opens
  path: $invitation
  shows: [dee]
  gives: { status: 200, type: text/html, fields: [again, password] }
- about: a share link leads to its page
  path: $link
  browser: guest
  gives: { status: 302, location: /crew/Plan, cookies: [gatefold-shares] }
- about: it opens the page's file
  path: /crew/budget.csv
  browser: guest
  shows: ["item,cost"]
  gives: { status: 200, type: text/csv }
- about: it opens no other page
  path: /docs/Guide
  browser: guest
  gives: { status: 404, type: text/html }
- about: a link's cookie still opens its page
  path: /crew/Plan
  headers: { cookie: $linkCookie }
  gives: { status: 200, type: text/html }
- about: a token acts as its user
  path: /crew/Plan.md
  headers: { authorization: Bearer $token }
  gives: { status: 200, type: text/markdown }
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
  gives: { status: 200, type: text/html, fields: [text] }
- path: /Home
  shows: [content="Welcome to the, href="/-/login?next=]
  hides: [door code]
  gives: { status: 200, type: text/html }
- path: /-/login?next=/Home
  shows: ["[own login.liquid]", value="/Home", /-/login/corp?next=]
  gives: { status: 200, type: text/html, fields: [next, password, username] }
- path: /-/account
  headers: { cookie: $anaCookie }
  shows: ["[own logout.liquid]"]
  gives: { status: 200, type: text/html, fields: [everywhere] }
- path: /-/password
  headers: { cookie: $anaCookie }
  shows: ["[own password.liquid]", value="ana"]
  gives: { status: 200, type: text/html, fields: [again, current, password] }
- path: /-/pages
  shows: ["[own list.liquid]", Home]
  gives: { status: 200, type: text/html }
- path: /-/search?q=welcome
  shows: ["[own search.liquid]", value="welcome"]
  gives: { status: 200, type: text/html }
- path: /Nowhere
  shows: ["[own message.liquid]"]
  gives: { status: 404, type: text/html }
- about: history names who saved in the browser
  path: /-/history/docs/Guide
  as: ben
  shows: ["[own editor.liquid]", Ana, Add rest]
  gives: { status: 200, type: text/html }
- about: the styles keep their variables and take the wiki's own
  path: $theme/style.css
  shows: [.own-style]
  gives:
    status: 200
    type: text/css
    variables:
      - --accent
      - --accent-lightness
      - --added
      - --brand
      - --caution
      - --constant
      - --danger
      - --good
      - --keyword
      - --line
      - --marked
      - --markup
      - --mono
      - --muted
      - --name
      - --page
      - --panel
      - --removed
      - --shade
      - --special
      - --string
      - --text
      - --tone
      - --variable
- path: $theme/extra.js
  shows: [An own script]
  gives: { status: 200, type: text/javascript }
- path: $theme/script.js
  gives: { status: 200, type: text/javascript }
- path: $theme/editor.js
  gives: { status: 200, type: text/javascript }
- run: gatefold backup ../backup --state ../state
  gives: { status: 0 }
- about: the backup holds the trail
  run: gatefold audit --state ../backup --user ana --page crew/ --since 2026-01-01 --until 2099-01-01 --event read,refused
  shows: [crew/Plan]
  gives:
    status: 0
    json:
      - time: 2090-01-01T00:03:23.032Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427
      - time: 2090-01-01T00:03:26.846Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 0a8bc713dc774f26155d4c8de5012a1d19bb4427

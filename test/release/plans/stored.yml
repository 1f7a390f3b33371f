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

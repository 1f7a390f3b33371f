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
      - time: 2090-01-01T00:00:30.019Z
        event: live
        revision: b304fef2308e75ffeaebec33fc4ee9f894aee518
        uncommitted: false
        build: sa2JDEOva88MXmhwW354Dj
      - time: 2090-01-01T00:00:30.371Z
        event: sign-in
        user: ana
        email: ana@example.com
        way: basic
        address: 127.0.0.1
        revision: b304fef2308e75ffeaebec33fc4ee9f894aee518
      - time: 2090-01-01T00:00:30.904Z
        event: read
        user: ana
        email: ana@example.com
        way: basic
        page: docs/Guide
        address: 127.0.0.1
        revision: b304fef2308e75ffeaebec33fc4ee9f894aee518
      - time: 2090-01-01T00:00:31.940Z
        event: live
        revision: dff77038c2fa1a0264c9fd3b80c1d5d3726ae52b
        uncommitted: false
        build: 8trD9SLIBSzxy0zsfqiQTM
      - time: 2090-01-01T00:00:31.951Z
        event: edit
        user: ana
        email: ana@example.com
        way: basic
        reason: edit
        page: docs/Guide
        commit: dff77038c2fa1a0264c9fd3b80c1d5d3726ae52b
        address: 127.0.0.1
        revision: b304fef2308e75ffeaebec33fc4ee9f894aee518
      - time: 2090-01-01T00:00:32.108Z
        event: sign-in
        user: ben
        way: basic
        address: 127.0.0.1
        revision: dff77038c2fa1a0264c9fd3b80c1d5d3726ae52b
      - time: 2090-01-01T00:00:32.969Z
        event: live
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
        uncommitted: false
        build: mBWvVDeddH0yT-IwpdTvI9
      - time: 2090-01-01T00:00:32.976Z
        event: edit
        user: ben
        way: basic
        reason: comment
        page: docs/Guide
        commit: 984de81e86970e5254fdd565c2627d826035d1e7
        address: 127.0.0.1
        revision: dff77038c2fa1a0264c9fd3b80c1d5d3726ae52b
      - time: 2090-01-01T00:00:33.049Z
        event: sign-in
        user: ana
        email: ana@example.com
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:33.063Z
        event: sign-in
        user: ben
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:33.328Z
        event: sign-in
        user: cy
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:33.366Z
        event: sign-in
        user: ben
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:33.390Z
        event: share
        shares: [s3dcb55]
        page: crew/Plan
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:33.415Z
        event: sign-out
        user: ben
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:34.253Z
        event: password-set
        user: cy
        way: password
        reason: change
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:34.280Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:34.306Z
        event: refused
        user: ben
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:35.019Z
        event: sign-in-failed
        user: ben
        way: password
        reason: wrong-password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:35.035Z
        event: token
        user: root
        way: token
        token: tf86b4a
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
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
      - time: 2090-01-01T00:00:34.280Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - time: 2090-01-01T00:00:35.035Z
        event: read
        user: ana
        email: ana@example.com
        way: password
        page: crew/Plan
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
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
      - time: 2090-01-01T00:00:35.035Z
        event: sign-out-everywhere
        user: ben
        way: password
        address: 127.0.0.1
        revision: 984de81e86970e5254fdd565c2627d826035d1e7
      - { time: 2090-01-01T00:00:35.035Z, event: sign-out-everywhere, user: dee, by: root }
      - { time: 2090-01-01T00:00:35.035Z, event: sign-out-everywhere, user: ben, by: root }
- run: gatefold deploy --verify $url --output ../out
  gives: { status: 0 }
- path: /-/new
  as: ana
  gives: { status: 200, type: text/html, fields: [do, draft, files, name, summary, text] }
- path: /-/new/docs
  as: ana
  gives: { status: 200, type: text/html, fields: [do, draft, files, name, summary, text] }
- path: /-/edit/docs/Guide
  as: ana
  gives: { status: 200, type: text/html, fields: [base, do, files, summary, text] }
- path: /-/comment/docs/Guide
  as: ana
  gives: { status: 200, type: text/html, fields: [text] }
- path: /-/rename/docs/Guide
  as: ana
  gives: { status: 200, type: text/html, fields: [alias, name, summary] }
- path: /-/delete/docs/Guide
  as: ana
  gives: { status: 200, type: text/html, fields: [seen, summary] }
- path: /-/rules/docs/Guide
  as: root
  gives:
    status: 200
    type: text/html
    fields:
      - acl
      - admin
      - comment
      - create
      - delete
      - deny-read
      - deny-write
      - draft
      - history
      - owner
      - read
      - rename
      - revert
      - summary
      - upload
      - was-acl
      - was-admin
      - was-comment
      - was-create
      - was-delete
      - was-deny-read
      - was-deny-write
      - was-draft
      - was-history
      - was-owner
      - was-read
      - was-rename
      - was-revert
      - was-upload
      - was-write
      - write
- path: /-/history/docs/Guide?revision=$revision
  as: ana
  shows: [Second]
  gives: { status: 200, type: text/html }
- path: /-/history/docs/Guide?revert=$revision
  as: ana
  form: { seen: lCRmclczmGU3NjYm6Wf77W, summary: "" }
  gives:
    status: 303
    location: /docs/Guide
    commit:
      author: Ana <ana@example.com>
      subject: Revert docs/Guide to b304fef
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: M
          path: docs/Guide.md
          text: |-
            ---
            tags: [howto]
            aliases: [Manual]
            status: agreed
            ---
            ## First

            Read.

            ## Second

            Ask.
- path: /-/comment/docs/Guide?remove=$comment
  as: ben
  form: {}
  gives:
    status: 303
    location: /docs/Guide
    commit:
      author: ben <ben@users.gatefold.invalid>
      subject: Remove a comment on docs/Guide
      trailers: ['Gatefold-Person: {"name":"ben","emails":[],"claims":[],"trusted":true}']
      files: [{ change: D, path: _comments/docs/Guide/20900101000032161-7afea339.md }]
- path: /-/comment/docs/Guide
  as: ana
  form: { text: A new comment. }
  gives:
    status: 303
    location: <any string>
    commit:
      author: Ana <ana@example.com>
      subject: Comment on docs/Guide
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: A
          path: <any string>
          text: |-
            ---
            author: ana
            ---
            A new comment.
- path: /-/new
  as: ana
  form: { name: Idea, text: Not yet., summary: "", draft: on }
  gives:
    status: 303
    location: /Idea
    commit:
      author: Ana <ana@example.com>
      subject: Create Idea
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: A
          path: Idea.md
          text: |-
            ---
            owner: ana
            draft: true
            ---
            Not yet.
- path: /-/new
  as: ana
  form:
    name: Notes
    text: |
      One.
    summary: Take notes
  gives:
    status: 303
    location: /Notes
    commit:
      author: Ana <ana@example.com>
      subject: Take notes
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: A
          path: Notes.md
          text: |-
            ---
            owner: ana
            ---
            One.
- path: /-/edit/Notes
  as: ben
  shows: [<em>Soon</em>]
  gives: { status: 200, type: text/html, fields: [base, do, files, summary, text] }
  form:
    base: |
      One.
    text: "*Soon*"
    summary: ""
    do: preview
- path: /-/edit/Notes
  as: ben
  form:
    base: |
      One.
    text: |
      Two.
    summary: Count on
  gives:
    status: 303
    location: /Notes
    commit:
      author: ben <ben@users.gatefold.invalid>
      subject: Count on
      trailers: ['Gatefold-Person: {"name":"ben","emails":[],"claims":[],"trusted":true}']
      files:
        - change: M
          path: Notes.md
          text: |-
            ---
            owner: ana
            ---
            Two.
- about: a save from an older text meets a conflict
  path: /-/edit/Notes
  as: ben
  form:
    base: |
      One.
    text: |
      Three.
  gives:
    status: 409
    type: text/html
    fields: [base, choice-e0py1Eg4ekKgs8EpNgXzk4, do, files, summary, text]
- path: /-/files/Notes
  as: ana
  files: { list.txt: first }
  form: {}
  gives:
    status: 303
    location: /Notes
    commit:
      author: Ana <ana@example.com>
      subject: Upload Notes/list.txt
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: M
          path: Notes.md
          text: |-
            ---
            owner: ana
            ---
            Two.

            [list.txt](Notes/list.txt)
        - { change: A, path: Notes/list.txt, text: first }
- path: /-/files/Notes
  as: ana
  gives: { status: 200, type: text/html, fields: [files, remove, replace] }
- path: /-/files/Notes
  as: ana
  files: { list.txt: second }
  form: { replace: on }
  gives:
    status: 303
    location: /Notes
    commit:
      author: Ana <ana@example.com>
      subject: Upload Notes/list.txt
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files: [{ change: M, path: Notes/list.txt, text: second }]
- path: /-/files/Notes
  as: ana
  form: { remove: Notes/list.txt }
  gives:
    status: 303
    location: /-/files/Notes
    commit:
      author: Ana <ana@example.com>
      subject: Remove Notes/list.txt
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files: [{ change: D, path: Notes/list.txt }]
- path: /-/rules/Notes
  as: root
  form:
    acl: ""
    was-acl: ""
    read: crew, ben
    was-read: ""
    write: crew
    was-write: ""
    create: ""
    was-create: ""
    upload: ""
    was-upload: ""
    comment: ""
    was-comment: ""
    delete: ""
    was-delete: ""
    rename: ""
    was-rename: ""
    revert: ""
    was-revert: ""
    history: ""
    was-history: ""
    admin: ""
    was-admin: ""
    deny-read: ""
    was-deny-read: ""
    deny-write: ""
    was-deny-write: ""
    owner: ben
    was-owner: ana
    was-draft: ""
    summary: ""
  gives:
    status: 303
    location: /Notes
    commit:
      author: root <root@users.gatefold.invalid>
      subject: Change who may do what on Notes
      trailers: ['Gatefold-Person: {"name":"root","emails":[],"claims":[],"trusted":true}']
      files:
        - change: M
          path: Notes.md
          text: |-
            ---
            owner: ben
            acl:
              read: [crew, ben]
              write: [crew]
            ---
            Two.

            [list.txt](Notes/list.txt)
- path: /-/rename/Notes
  as: ana
  form: { name: Minutes, alias: on, summary: "" }
  gives:
    status: 303
    location: /Minutes
    commit:
      author: Ana <ana@example.com>
      subject: Rename Notes to Minutes
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files:
        - change: A
          path: Minutes.md
          text: |-
            ---
            owner: ben
            acl:
              read: [crew, ben]
              write: [crew]
            aliases: [Notes]
            ---
            Two.

            [list.txt](Notes/list.txt)
        - { change: D, path: Notes.md }
- path: /-/delete/Minutes
  as: ana
  form: { seen: 5sr7uHtDufzI-XkE6GPtKW, summary: Done }
  gives:
    status: 303
    location: /
    commit:
      author: Ana <ana@example.com>
      subject: Done
      trailers:
        - 'Gatefold-Person: {"name":"ana","emails":["ana@example.com"],"claims":[],"trusted":true}'
      files: [{ change: D, path: Minutes.md }]
- about: a move that adds readers asks first
  path: /-/rename/crew/Plan
  as: root
  gives: { status: 409, type: text/html, fields: [alias, confirm, name, summary] }
  form: { name: Plan, alias: on, summary: "" }
- about: it is made once confirmed
  path: /-/rename/crew/Plan
  as: root
  form: { name: Plan, alias: on, summary: "", confirm: on }
  gives:
    status: 303
    location: /Plan
    commit:
      author: root <root@users.gatefold.invalid>
      subject: Rename crew/Plan to Plan
      trailers: ['Gatefold-Person: {"name":"root","emails":[],"claims":[],"trusted":true}']
      files:
        - change: A
          path: Plan.md
          text: |-
            ---
            aliases: ["crew/Plan"]
            ---
            The plan, and its [budget](budget.csv).
        - { change: D, path: crew/Plan.md }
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

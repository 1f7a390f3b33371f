# Recorded from a69e550 by record.js. Do not edit.

- serve: gatefold serve --port 0 --output ../out
  gives: {}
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
      subject: Revert docs/Guide to 2cebe11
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
      files: [{ change: D, path: _comments/docs/Guide/20900101000312487-8d1de245.md }]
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

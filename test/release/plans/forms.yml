# Each of the editor's forms. A recording holds all the fields that the release's form had, and the commit they made.
- serve: gatefold serve --port 0 --output ../out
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

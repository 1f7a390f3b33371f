# A call of each command, and each JSON report. `serve`, `dev`, `audit` and `backup` are in server.yml.
- run: gatefold check --input . --no-mounts --format json
- run: gatefold build --input . --output ../out --state ../state
  makes: [../out/assets, ../out/worker.js, ../out/manifest.json]
- run: gatefold deploy --dry-run --name pinned --since HEAD~1 --yes --output ../out
  shows: [env.ACCOUNTS, env.ASSETS, '"pinned"']
- run: gatefold export --as anonymous --output ../site --url https://example.com/wiki
  makes: [../site/index.html, ../site/Home/index.html, ../site/Home.md, ../site/404.html, ../site/sitemap.xml]
- run: gatefold explain Home --as ana --right write --trusted --at HEAD~1 --format json
- run: gatefold explain crew/budget.csv --email eve@example.com --claim corp:teams=x --share $share --format json
- run: gatefold matrix --right read --sections --attachments --format json
- run: gatefold matrix --by user --user ben --group crew --email eve@example.com --page docs --at HEAD --format csv
  shows: ["who,kind,trusted,expires,page,type,line,read,write", "ben,user,no,,docs/Guide,page,,yes,yes"]

- run: gatefold user add eve --password-stdin --name Eve --email eve@example.com --group crew
  stdin: a first password
- run: gatefold user passwd eve --password-stdin
  stdin: a second password
- run: gatefold user invite fay --name Fay --email fay@example.com --group crew --expires 2d
  shows: ["/-/password?invite="]
- run: gatefold user disable ben
- run: gatefold user remove cy
- run: gatefold user list --format json
  hides: ['"cy"']

- run: gatefold share --list --format json
- run: gatefold share --revoke $share
- run: gatefold share docs/Guide --subtree --expires 12h --as ana --note guest --format json
- run: gatefold share --token ana --format json

- run: git reset -q --hard
- run: gatefold acl set docs/Guide --right read --to crew --dry-run --format json
- run: gatefold acl set crew --folder --right read --add ben --from crew --format json
- run: git mv docs/Guide.md docs/Steps.md
- run: git mv _comments/docs/Guide _comments/docs/Steps
- run: git commit -qam Widen
  write: { _groups/crew.yml: "members: [ana, cy]\n" }
- run: gatefold diff HEAD~1 HEAD --merge --all --format json
- run: gatefold guard HEAD~1 HEAD --as ben --merge --trusted --format json
  gives: { status: 1 }

- run: git clone -q --bare . ../bare.git
- run: gatefold hook install ../bare.git --host ssh --branch main --bootstrap root --editor cy --open-branches --trusted
  makes: [../bare.git/hooks/pre-receive]
- run: gatefold hook print --host gitea --branch main --input .
  shows: [hook run --host=gitea --branch=main]
- about: the command in an installed hook refuses to delete the published branch
  run: gatefold hook run --host=ssh --branch=main --editor=cy --bootstrap=root --trusted --open-branches
  in: bare.git
  env: { GATEFOLD_USER: ben }
  stdin: "$revision 0000000000000000000000000000000000000000 refs/heads/main\n"
  shows: [published-branch]
  gives: { status: 1 }

- about: check reports errors and warnings
  run: gatefold check --format json
  write: { Typo.md: "---\nacl: [crwe]\n---\n", Open.md: "<!-- never closed\n" }
  shows: [unknown-principal, open-comment]
  gives: { status: 1 }
- about: a wrong call exits with 2
  run: gatefold check --no-such-flag
  gives: { status: 2 }

- run: git init -q -b main ../new
- run: gatefold init --preset company --github https://example.com/gatefold.git#$revision --branch main
  in: new
  makes: [gatefold.yml, _users.yml, .github/workflows/gatefold-deploy.yml]
- run: gatefold import moin . --output ../imported --config wikiconfig.py --old-url https://old.example --no-history --format json
  in: moin
  write:
    wikiconfig.py: "class Config(DefaultConfig):\n    acl_rights_default = u'Known:read,write All:read'\n"
    user/1200000000.00.1: "name=Ana\n"
    pages/FrontPage/current: "00000001\n"
    pages/FrontPage/revisions/00000001: "#acl Ana:read,write\n= Hello =\n<<Unknown>>\n"
  makes: [../imported/FrontPage.md, ../imported/gatefold.yml]

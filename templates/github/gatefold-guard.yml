# Make `guard` a required check, and require branches to be up to date.
#
# With pull_request_target, GitHub runs this file as the default branch has it, so a pull request cannot rewrite its
# own guard. Its commits are fetched as git objects only. Never check them out or run them here. Add no `if` and no
# filter: a skipped job counts as passed.
name: Gatefold guard

on: pull_request_target

permissions: {}

concurrency:
  group: gatefold-guard-${{ github.event.pull_request.number }}
  cancel-in-progress: true

env:
  WIKI: __WIKI__
  BRANCH: __BRANCH__
  PROPOSED: ${{ github.event.pull_request.head.sha }}

jobs:
  guard:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
__INSTALL__
      - uses: actions/checkout@v4
        with:
          ref: refs/heads/${{ env.BRANCH }}
          fetch-depth: 0
      - name: Guard
        env:
          AUTHOR: ${{ github.event.pull_request.user.id }}
          # Others can push to the author's branch.
          SENDER: ${{ github.event.sender.id }}
        run: |
          git fetch -q origin "$PROPOSED"
          gatefold guard --input="$WIKI" --login "github:$AUTHOR" --merge HEAD "$PROPOSED"
          [ "$SENDER" = "$AUTHOR" ] || gatefold guard --input="$WIKI" --login "github:$SENDER" --merge HEAD "$PROPOSED"

  access-diff:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    steps:
__INSTALL__
      - uses: actions/checkout@v4
        with:
          ref: refs/heads/${{ env.BRANCH }}
          fetch-depth: 0
      - name: Comment
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: |
          git fetch -q origin "$PROPOSED"
          body="$RUNNER_TEMP/diff.md"
          echo '<!-- gatefold diff -->' > "$body"
          gatefold diff --input="$WIKI" --format markdown --merge HEAD "$PROPOSED" >> "$body" ||
            echo 'The wiki has errors, so its access cannot be compared.' >> "$body"
          issues="repos/$GITHUB_REPOSITORY/issues"
          ours='.user.login == "github-actions[bot]" and (.body | startswith("<!-- gatefold diff -->"))'
          earlier=$(gh api --paginate "$issues/$NUMBER/comments" --jq ".[] | select($ours) | .id" | tail -n 1)
          if [ -n "$earlier" ]; then
            gh api --silent --method PATCH "$issues/comments/$earlier" --field "body=@$body"
          else
            gh api --silent --method POST "$issues/$NUMBER/comments" --field "body=@$body"
          fi

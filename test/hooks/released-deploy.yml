# Not every GitHub plan can require a check, so this judges every push since the last deploy, each as its pusher.
# Started by hand, it judges them all as the person who starts it.
name: Gatefold deploy

on:
  push:
    branches: ["main"]
  workflow_dispatch:

permissions:
  actions: read
  contents: read

concurrency: gatefold-deploy

env:
  WIKI: "my wiki"
  BRANCH: "main"

jobs:
  deploy:
    runs-on: ubuntu-latest
    # Any branch can read a repository's secrets. With mounts, keep them in an environment that only this one may use.
    # environment: gatefold
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Gatefold, at one commit and with its own lock file
        working-directory: ${{ runner.temp }}
        env:
          SOURCE: "https://git.example/gatefold.git"
          COMMIT: "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
          TOKEN: ${{ secrets.GATEFOLD_SOURCE_TOKEN }}
        run: |
          git init -q gatefold
          cd gatefold
          # shellcheck disable=SC2016
          git -c credential.helper='!f() { echo username=x-access-token; echo "password=$TOKEN"; }; f' \
            fetch -q --depth 1 "$SOURCE" "$COMMIT"
          git checkout -q FETCH_HEAD
          env -u TOKEN npm ci
          mkdir ../bin
          ln -s "$PWD/bin/gatefold.js" ../bin/gatefold
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Guard
        env:
          GH_TOKEN: ${{ github.token }}
          ACTOR: ${{ github.actor_id }}
          BEFORE: ${{ github.event.before }}
          EDITOR_ACCOUNT: ${{ vars.GATEFOLD_EDITOR }}
        run: |
          if [ "$GITHUB_REF" != "refs/heads/$BRANCH" ]; then
            echo "::error::Only the published branch is deployed."
            exit 1
          fi
          last=$(gh api --method GET "repos/$GITHUB_REPOSITORY/actions/workflows/gatefold-deploy.yml/runs" \
            -f branch="$BRANCH" -f status=success -f per_page=100 \
            --jq '[.workflow_runs[] | select(.event == "push" or .event == "workflow_dispatch")][0].head_sha // ""')
          if [ -z "$last" ] && [ "$GITHUB_EVENT_NAME" = push ]; then
            echo "::error::There is no earlier deploy to judge from. Start the first one by hand, under Actions."
            exit 1
          fi
          [ -z "$last" ] || git fetch -q origin "$last"
          echo "LAST=$last" >> "$GITHUB_ENV"
          if [ "$GITHUB_EVENT_NAME" = push ]; then
            echo "$BEFORE $GITHUB_SHA github:$ACTOR" > "$RUNNER_TEMP/pushes"
            gh api --method GET "repos/$GITHUB_REPOSITORY/activity" -f ref="$GITHUB_REF" -f per_page=100 \
              --jq '.[] | "\(.before) \(.after) github:\(.actor.id)"' >> "$RUNNER_TEMP/pushes"
            gatefold guard --input="$WIKI" --editor="$EDITOR_ACCOUNT" --pushes "$RUNNER_TEMP/pushes" "$last" HEAD
          else
            gatefold guard --input="$WIKI" --login "github:$ACTOR" "${last:-HEAD}" HEAD
          fi
      - name: Deploy
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
          CLOUDFLARE_ACCOUNT_ID: ${{ secrets.CLOUDFLARE_ACCOUNT_ID }}
          GATEFOLD_SECRET: ${{ secrets.GATEFOLD_SECRET }}
          WORKER: ${{ vars.GATEFOLD_WORKER }}
          MOUNT_TOKEN: ${{ secrets.GATEFOLD_MOUNT_TOKEN }}
        run: |
          deploy() {
            gatefold deploy --input="$WIKI" --output "$RUNNER_TEMP/site" ${WORKER:+"--name=$WORKER"} ${LAST:+"--since=$LAST"}
          }
          if [ -z "$MOUNT_TOKEN" ]; then
            deploy
            exit
          fi
          # Whoever can read this repository can read its logs, so all that is shown is found without the mounts.
          gatefold check --no-mounts --input="$WIKI"
          [ -z "$LAST" ] || gatefold diff --no-mounts --input="$WIKI" "$LAST" HEAD
          # Git offers the token to this server only, whatever address gatefold.yml names.
          # shellcheck disable=SC2016
          export GIT_CONFIG_COUNT=2 GIT_CONFIG_KEY_0="credential.$GITHUB_SERVER_URL.helper" \
            GIT_CONFIG_VALUE_0='!f() { echo username=x-access-token; echo "password=$MOUNT_TOKEN"; }; f' \
            GIT_CONFIG_KEY_1="url.$GITHUB_SERVER_URL/.insteadOf" GIT_CONFIG_VALUE_1="git@${GITHUB_SERVER_URL#*//}:"
          if ! deploy > /dev/null 2>&1; then
            echo "::error::The deploy failed. Its messages may quote a mount: have someone who can fetch them run it."
            exit 1
          fi

# Not every GitHub plan can require a check, so this judges every push since the last deploy, each as its pusher.
# Started by hand, it judges them all as the person who starts it.
name: Gatefold deploy

on:
  push:
    branches: [__BRANCH__]
  workflow_dispatch:

permissions:
  actions: read
  contents: read

concurrency: gatefold-deploy

env:
  WIKI: __WIKI__
  BRANCH: __BRANCH__

jobs:
  deploy:
    runs-on: ubuntu-latest
    steps:
__INSTALL__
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
        run: gatefold deploy --input="$WIKI" --output "$RUNNER_TEMP/site" ${WORKER:+"--name=$WORKER"} ${LAST:+"--since=$LAST"}

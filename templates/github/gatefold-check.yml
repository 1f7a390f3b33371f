# Reports the wiki's errors and warnings. It only advises: a pull request can change this file.
name: Gatefold check

on: pull_request

permissions:
  contents: read

env:
  WIKI: __WIKI__

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
__INSTALL__
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Check
        run: gatefold check --input="$WIKI"

      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Gatefold, at one commit and with its own lock file
        working-directory: ${{ runner.temp }}
        env:
          SOURCE: __SOURCE__
          COMMIT: __COMMIT__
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

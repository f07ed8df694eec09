#!/bin/bash
# npm.sh TARBALL TOOLS NODE...: installs the package and tests it under each of those programs.
tarball=$(realpath "$1")
tools=$(realpath "$2")
source tests/bindings/prelude.sh
MOST_GZIPPED=118000
MOST_GZIPPED_DECODER=20000

install_package() {
    mkdir "$work/$1" && cd "$work/$1"
    echo '{ "type": "module" }' >package.json
    npm install --silent --no-audit "$2"
    [ "$(ls node_modules)" = lzgif ]
    ln -s "$tools/imagemin" node_modules
}

install_package packed "$tarball"
[ "lzgif $(node -p 'require("lzgif/package.json").version')" = \
    "$("$LZGIF" --version | head -n 1)" ]
[ "$(cat node_modules/lzgif/bindings/js/*.js | gzip -9 | wc -c)" -le $MOST_GZIPPED ]
[ "$(echo 'export * from "lzgif/decode"' | "$tools/.bin/esbuild" --bundle --minify --format=esm |
    gzip -9 | wc -c)" -le $MOST_GZIPPED_DECODER ]
[ "$(node -p 'require("lzgif/package.json").scripts')" = undefined ]
cp "$ROOT/tests/bindings/package.test.js" .
for node in "${@:3}"; do
    "$node" package.test.js >log || { cat log && false; }
    echo "Node $("$node" --version): $(grep -E '^# (pass|fail)' log | xargs)"
done
run_examples node_modules/lzgif/bindings/js/README.md js node

# The types as a user's compiler finds them, and the package through a bundler that renames.
"$tools/.bin/tsc" --noEmit --strict --checkJs --module nodenext --target es2022 \
    --typeRoots "$tools/@types" example-1.js example-2.js
"$tools/.bin/esbuild" --bundle --minify --keep-names --format=esm --external:node:* \
    --log-level=error example-1.js | node --input-type=module

needs_git
install_package cloned "git+file://$ROOT"
run_examples "$ROOT/bindings/js/README.md" js node

name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      # Ubuntu has libheif's codecs in packages of their own.
      - run: |
          sudo apt-get update
          sudo apt-get install -y libheif-plugin-{aomdec,aomenc,libde265,x265}
      - run: make deps test

  # What a user has: no GNU tool comes first on the PATH.
  macos-stock:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - run: brew install jpeg-turbo libass libheif libpng libtiff little-cms2 pkgconf webp
      - run: make demo install PREFIX="$RUNNER_TEMP/prefix"
      - run: '"$RUNNER_TEMP/prefix/bin/lzgif" inspect samples/orbit.gif --html orbit.html'

  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - name: Install what `make deps test` names, and the GNU tools that the tests use
        run: |
          brew install check ffmpeg giflib gifsicle imagemagick jpeg-turbo libass libavif libheif \
            libpng libtiff little-cms2 ncompress pkgconf webp bash coreutils findutils gnu-sed grep
          prefix=$(brew --prefix)
          for tools in coreutils findutils gnu-sed grep; do
            echo "$prefix/opt/$tools/libexec/gnubin" >>"$GITHUB_PATH"
          done
          echo "CPPFLAGS=-I$prefix/include -I$RUNNER_TEMP/stb" >>"$GITHUB_ENV"
          echo "LDFLAGS=-L$prefix/lib" >>"$GITHUB_ENV"
      - name: Fetch stb, which Homebrew lacks
        run: git clone --depth 1 https://github.com/nothings/stb "$RUNNER_TEMP/stb"
      - run: make deps test

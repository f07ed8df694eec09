# Installing, and the tarball and the Debian package. The Makefile includes it.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
ZSHDIR ?= $(DATADIR)/zsh/site-functions
# Off the PATH, so that no real gifsicle is hidden unless its user asks.
STANDINDIR ?= $(PREFIX)/libexec/lzgif
# What runs the built program, if it is for another processor: RUN=qemu-aarch64.
RUN ?=

DESCRIPTIONS := $(BUILD)/lzgif.man $(BUILD)/lzgif.bash $(BUILD)/lzgif.zsh
PAGES := LICENSE $(wildcard docs/*)
DISTRIBUTED := .ci .clang-format .clang-tidy .gitignore LICENSE Makefile CONTRIBUTING.md README.md \
    docs examples include packaging ruff.toml samples src tests tools tuning

# Each line runs the command $(1) with a mode, a source and a target, so that installing and
# uninstalling share one list.
define library_files
	$(foreach header,$(PUBLIC_HEADERS),$(1) 644 $(header) "$(INCLUDEDIR)/$(header:include/%=%)"
	)
	$(1) 644 $(BUILD)/liblzgif.a "$(LIBDIR)/liblzgif.a"
	$(1) 755 $(BUILD)/$(SONAME) "$(LIBDIR)/liblzgif.so.$(VERSION)"
	$(1) link liblzgif.so.$(VERSION) "$(LIBDIR)/$(SONAME)"
	$(1) link $(SONAME) "$(LIBDIR)/liblzgif.so"
	$(1) 644 $(BUILD)/lzgif.pc "$(LIBDIR)/pkgconfig/lzgif.pc"
endef

define program_files
	$(1) 755 $(BUILD)/lzgif "$(BINDIR)/lzgif"
	$(1) link "$(BINDIR)/lzgif" "$(STANDINDIR)/gifsicle"
	$(1) 644 $(BUILD)/lzgif.man "$(DATADIR)/man/man1/lzgif.1"
	$(1) 644 $(BUILD)/lzgif.bash "$(DATADIR)/bash-completion/completions/lzgif"
	$(1) 644 $(BUILD)/lzgif.zsh "$(ZSHDIR)/_lzgif"
	$(foreach page,$(PAGES),$(1) 644 $(page) "$(DATADIR)/doc/lzgif/$(notdir $(page))"
	)
endef

PLACE = @sh packaging/place.sh "$(DESTDIR)"

.PHONY: install install-lib uninstall dist deb

install: install-lib $(BUILD)/lzgif $(DESCRIPTIONS)
	$(call program_files,$(PLACE) put)

install-lib: lib
	@sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	    -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	    -e '/dir=/s|=$(PREFIX)/|=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g' \
	    packaging/lzgif.pc.in >$(BUILD)/lzgif.pc
	$(call library_files,$(PLACE) put)

uninstall:
	$(call library_files,$(PLACE) remove)
	$(call program_files,$(PLACE) remove)

$(DESCRIPTIONS): $(BUILD)/lzgif.%: $(BUILD)/lzgif packaging/help.awk packaging/%.awk packaging/%.in
	@sh packaging/describe.sh $* $(RUN) $< >$@

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/lzgif-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude=__pycache__ --transform='s|^|lzgif-$(VERSION)/|' $(DISTRIBUTED)

deb: all | require-deb
	@rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) \
	    ZSHDIR=/usr/share/zsh/vendor-completions
	sh packaging/deb.sh $(BUILD)/deb $(VERSION)

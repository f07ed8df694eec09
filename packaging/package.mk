# Installing, and the tarball and the Debian package. The Makefile includes it.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
ZSHDIR ?= $(DATADIR)/zsh/site-functions
# Off the PATH, so that no real gifsicle or giflib is hidden unless its user asks.
STANDINDIR ?= $(PREFIX)/libexec/lzgif
# What runs the built program, if it is for another processor: RUN=qemu-aarch64.
RUN ?=

DESCRIPTIONS := $(BUILD)/lzgif.man $(BUILD)/lzgif.bash $(BUILD)/lzgif.zsh
CMAKE_FILES := lzgif-config.cmake lzgif-config-version.cmake
PAGES := LICENSE $(wildcard docs/*)
DISTRIBUTED := .ci .clang-format .clang-tidy .github .gitignore CMakeLists.txt CONTRIBUTING.md \
    LICENSE MANIFEST.in Makefile README.md bindings compat docs examples include package.json \
    packaging pyproject.toml ruff.toml samples setup.py src tests tools tuning

# Each line runs the command $(1) with a mode, a source and a target, so that installing and
# uninstalling share one list.
define library_files
	$(foreach header,$(PUBLIC_HEADERS),$(1) 644 $(header) "$(INCLUDEDIR)/$(header:include/%=%)"
	)
	$(1) 644 $(BUILD)/liblzgif.a "$(LIBDIR)/liblzgif.a"
	$(call shared_files_$(SYSTEM),$(1))
	$(1) 644 $(BUILD)/lzgif.pc "$(LIBDIR)/pkgconfig/lzgif.pc"
	$(foreach file,$(CMAKE_FILES),$(1) 644 $(BUILD)/$(file) "$(LIBDIR)/cmake/lzgif/$(file)"
	)
endef

define shared_files_linux
	$(1) 755 $(BUILD)/$(SHARED) "$(LIBDIR)/liblzgif.so.$(VERSION)"
	$(1) link liblzgif.so.$(VERSION) "$(LIBDIR)/$(SHARED)"
	$(1) link $(SHARED) "$(LIBDIR)/$(SHARED_LINK)"
endef
shared_files_bsd = $(shared_files_linux)

define shared_files_macos
	$(1) 755 $(BUILD)/$(SHARED) "$(LIBDIR)/$(SHARED)"
	$(1) link $(SHARED) "$(LIBDIR)/$(SHARED_LINK)"
endef

define shared_files_windows
	$(1) 755 $(BUILD)/$(SHARED) "$(BINDIR)/$(SHARED)"
	$(1) 644 $(BUILD)/$(SHARED_LINK) "$(LIBDIR)/$(SHARED_LINK)"
endef

define program_files
	$(1) 755 $(PROGRAM) "$(BINDIR)/lzgif$(EXE)"
	$(1) $(if $(EXE),755 $(PROGRAM),link "$(BINDIR)/lzgif") "$(STANDINDIR)/gifsicle$(EXE)"
	$(1) 644 $(BUILD)/lzgif.man "$(DATADIR)/man/man1/lzgif.1"
	$(1) 644 $(BUILD)/lzgif.bash "$(DATADIR)/bash-completion/completions/lzgif"
	$(1) 644 $(BUILD)/lzgif.zsh "$(ZSHDIR)/_lzgif"
	$(foreach page,$(PAGES),$(1) 644 $(page) "$(DATADIR)/doc/lzgif/$(notdir $(page))"
	)
endef

PLACE = @sh packaging/place.sh "$(DESTDIR)"

.PHONY: install install-lib uninstall dist deb amalgamation

GIFLIB_FILE = 755 $(GIFLIB) "$(STANDINDIR)/$(notdir $(GIFLIB))"

install: install-lib giflib $(PROGRAM) $(DESCRIPTIONS)
	$(call program_files,$(PLACE) put)
	@[ ! -f $(GIFLIB) ] || $(PLACE:@%=%) put $(GIFLIB_FILE)

FILL_IN = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@THREADS@|$(THREADS)|' \
    -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@SHARED@|$(SHARED_LINK)|'

# On macOS the library holds the name of its folder, which may have been unknown when it was linked.
install-lib: lib
	$(if $(filter macos,$(SYSTEM)),@install_name_tool -id '$(LIBDIR)/$(SHARED)' $(BUILD)/$(SHARED))
	@$(FILL_IN) -e '/dir=/s|=$(PREFIX)/|=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g' \
	    packaging/lzgif.pc.in >$(BUILD)/lzgif.pc
	@for file in $(CMAKE_FILES); do $(FILL_IN) packaging/$$file.in >$(BUILD)/$$file; done
	$(call library_files,$(PLACE) put)

uninstall:
	$(call library_files,$(PLACE) remove)
	$(PLACE) remove $(GIFLIB_FILE)
	$(call program_files,$(PLACE) remove)

$(DESCRIPTIONS): $(BUILD)/lzgif.%: $(PROGRAM) packaging/help.awk packaging/%.awk packaging/%.in
	@sh packaging/describe.sh $* $(RUN) $< >$@

AMALGAMATION := $(BUILD)/amalgamation

amalgamation: $(AMALGAMATION)/lzgif.c

$(AMALGAMATION)/lzgif.c: packaging/amalgamate.py $(PUBLIC_HEADERS) $(LIBRARY_SOURCES) \
    $(wildcard src/*/*.h src/*/*/*.h) | require-amalgamation
	python3 -B $< $(@D)

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/lzgif-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude=__pycache__ --exclude="built-*.js" \
	    --transform='s|^|lzgif-$(VERSION)/|' $(DISTRIBUTED)

deb: all | require-deb
	@rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) \
	    ZSHDIR=/usr/share/zsh/vendor-completions
	sh packaging/deb.sh $(BUILD)/deb $(VERSION)

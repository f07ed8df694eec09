# The static program, and libraries from source. The Makefile includes it.

SOURCE_PACKAGES ?= $(BUILD)/sources

.PHONY: static

# Of the modules in $(1), those that the compiler can link statically.
static_among = $$(for module in $(1); do echo 'int main(void) { return 0; }' | \
    $(CC) -x c - -static $(LDFLAGS) -o /dev/null \
    $$($(PKG_CONFIG) --static --libs $$module 2>/dev/null || echo -l$$module) 2>/dev/null && \
    echo $$module; done | xargs)

# libtiff and libheif need many more libraries, which few systems have as archives.
static: | require-compiler
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/static SOURCE_PACKAGES=$(SOURCE_PACKAGES) \
	    LDFLAGS='-static -s $(LDFLAGS)' PKG_CONFIG_FLAGS=--static LINKS_PICTURES=yes \
	    BUNDLED="$$(echo $(TOOL_MODULES) $(call static_among,$(TOOL_MODULES)) | xargs -n 1 | \
	        sort | uniq -u | xargs)" \
	    PICTURE_MODULES="$(filter stb,$(PICTURE_MODULES)) \
	        $(call static_among,$(filter libjpeg libwebpdemux,$(PICTURE_MODULES)))" \
	    $(BUILD)/static/lzgif
	@echo "The program is $(BUILD)/static/lzgif."

.PRECIOUS: $(SOURCE_PACKAGES)/%
$(SOURCE_PACKAGES)/%: | require-sources
	@sh packaging/bundle.sh fetch $* $@

$(BUILD)/bundled/libpng.a: | $(filter %/zlib.a,$(BUNDLES))
$(BUILD)/bundled/%.a: | $(SOURCE_PACKAGES)/%
	@echo "BUNDLE $*"
	@CC='$(CC) $(CPPFLAGS) $(filter-out -W%,$(CFLAGS))' AR='$(AR)' \
	    sh packaging/bundle.sh build $* $(SOURCE_PACKAGES)/$* $(@D)

# The bindings' tests and benchmarks. The Makefile includes it.

# The oldest versions that the packages are for, and the newest that there are.
OLDEST := $(TOOLCHAINS)/oldest
NEWEST := $(TOOLCHAINS)/newest
WINDOWS_PYTHON := $(TOOLCHAINS)/windows
PEERS := $(BUILD)/peers
WITH_PROGRAM := LZGIF=$(abspath $(PROGRAM))

.PHONY: bindings bench-bindings $(addprefix bindings/,npm wheel wheels sdist git)

bindings: $(addprefix bindings/,git sdist wheel wheels npm)

$(OLDEST):
	micromamba create -q -y -p $@ -c conda-forge nodejs=18 python=3.9 pip setuptools wheel numpy \
	    pillow matplotlib-base imageio

$(NEWEST):
	micromamba create -q -y -p $@ -c conda-forge python pip numpy pillow matplotlib-base imageio

# Packages of pure Python land where Linux keeps them, and Wine would take that folder for Lib.
$(WINDOWS_PYTHON):
	CONDA_OVERRIDE_WIN=10 micromamba create -q -y -p $@ --platform win-64 -c conda-forge \
	    python=3.9 'numpy<2' pip setuptools
	mv $@/lib/python3.9/site-packages/* $@/Lib/site-packages && rm -r $@/lib

bindings/npm: npm $(PROGRAM) $(JS_TOOLS) | $(OLDEST) require-test
	$(WITH_PROGRAM) bash tests/bindings/npm.sh $(BUILD)/lzgif-$(VERSION).tgz $(JS_TOOLS) node \
	    $(OLDEST)/bin/node

bindings/wheel: wheel $(PROGRAM) | require-bindings
	$(WITH_PROGRAM) bash tests/bindings/python.sh $(SYSTEM_PYTHON) $(BUILD)/wheel/*.whl

bindings/wheels: wheels $(PROGRAM) | $(OLDEST) $(NEWEST) $(WINDOWS_PYTHON) require-bindings
	for python in $(OLDEST) $(NEWEST); do $(WITH_PROGRAM) bash tests/bindings/python.sh \
	    $$python/bin/python $(WHEELS)/*manylinux*_$$(uname -m).whl || exit; done
	$(WITH_PROGRAM) bash tests/bindings/wheels.sh $(WHEELS) $(WINDOWS_PYTHON)

bindings/sdist: wheel $(PROGRAM) | $(OLDEST)
	$(WITH_PROGRAM) bash tests/bindings/python.sh $(OLDEST)/bin/python $(BUILD)/wheel/*.tar.gz

bindings/git: $(PROGRAM) | require-wheel require-bindings
	$(WITH_PROGRAM) bash tests/bindings/python.sh $(SYSTEM_PYTHON) git

$(PEERS)/node_modules: tests/bench/bindings/package.json | require-node
	$(install_node_modules)

bench: bench-bindings

bench-bindings: js npm wheel $(PROGRAM) $(PEERS)/node_modules | require-bench
	@cp tests/bench/bindings/peers.js $(PEERS)
	@rm -rf $(PEERS)/python && $(SYSTEM_PYTHON) -m zipfile -e $(BUILD)/wheel/*.whl $(PEERS)/python
	PYTHONPATH=tuning:$(PEERS)/python $(SYSTEM_PYTHON) -B tests/bench/bindings/run.py $(PROGRAM) \
	    $(PEERS) $(CLIPS)
	@echo "The npm package's scripts, gzipped: $$(cat $(PACKED)/*.js | gzip -9 | wc -c) bytes."

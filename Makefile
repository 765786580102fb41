# Each target installs what it needs, on Debian 12 or 13. docs/development.md describes them.
VENV := .venv
PYTHON := $(VENV)/bin/python
PYTEST := $(PYTHON) -m pytest
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/blowdown-dev
AS_ROOT := $(if $(filter 0,$(shell id -u)),,sudo)
SIDE_BY_SIDE := --jobs 4 --keep-going --output-sync --no-print-directory
PACKAGE_TESTS := tests/test_packages.py
PLUGIN_TESTS := test-window test-starts test-headless PACKAGE_TESTS=
export LC_ALL := C.UTF-8

.PHONY: setup demo quick test test-window test-starts test-headless test-engine test-oldest \
	test-stan test-postgis test-debian13 test-qgis344 test-gdal33 test-windows test-qt6 lint \
	check-qt6 check-qgis4 package check-package bench paper planner-study pictures translations

setup:
	@scripts/apt-install.sh $$(cat scripts/qgis-packages.txt)
	@cmp -s requirements-dev.txt $(VENV)/installed.txt || scripts/make-venv.sh $(VENV)

demo: setup
	$(PYTHON) -m scripts.demo

quick: setup
	$(PYTEST) -m "not slow and not stan" tests/cos_engine tests/toolbox/test_qgis_quick_pass.py

# The two parts with a window often wait for it. The other two give way to them, and fill those gaps.
test: setup
	$(MAKE) $(SIDE_BY_SIDE) test-window test-starts test-headless test-engine

test-window:
	$(PYTEST) tests/ui --ignore tests/ui/test_starts.py

test-starts:
	$(PYTEST) tests/ui/test_starts.py $(PACKAGE_TESTS)

test-headless:
	nice -n 5 $(PYTEST) --ignore tests/ui --ignore tests/test_packages.py --ignore tests/cos_engine

test-engine:
	nice -n 5 $(PYTEST) tests/cos_engine

# On a busy machine, the threads of that OpenBLAS mostly wait for each other.
test-oldest: export OPENBLAS_NUM_THREADS := 1
test-oldest:
	scripts/make-oldest.sh $(CACHE)/oldest
	$(CACHE)/oldest/venv/bin/python -m pytest -p no:cacheprovider tests/cos_engine

test-stan: setup
	scripts/build-cmdstan.sh $(PYTHON) $(CACHE)/cmdstan
	test -d $(CACHE)/cmdstanpy2/cmdstanpy || { \
		$(PYTHON) -m pip install --quiet --target $(CACHE)/cmdstanpy2 'pydantic>=2.5,<3' && \
		$(PYTHON) -m pip install --quiet --no-deps --target $(CACHE)/cmdstanpy2 cmdstanpy==2.0.0; }
	CMDSTAN=$(CACHE)/cmdstan CMDSTANPY_2=$(CACHE)/cmdstanpy2 $(PYTEST) -m stan

test-postgis: setup
	scripts/apt-install.sh postgresql postgresql-postgis
	$(PYTEST) -m postgis

# Its Python and numpy are the newest. Its window lies between two that are tested, so only the
# example and the packages are tried there.
test-debian13:
	$(AS_ROOT) scripts/make-debian13.sh $(CACHE)/debian13
	$(AS_ROOT) scripts/in-debian13.sh $(CACHE)/debian13 \
		make $(SIDE_BY_SIDE) test-starts test-headless test-engine \
		PYTEST='python3 -m pytest -p no:cacheprovider -k "not inside_the_window"'

# The engine needs no QGIS, so only the plugin's tests run here.
test-qgis344: setup
	scripts/make-conda.sh $(CACHE)/qgis344 qgis=3.44 python=3.12 scipy shapely matplotlib-base jinja2 \
		pytest=8.4 hypothesis
	micromamba run --prefix $(CACHE)/qgis344 make $(SIDE_BY_SIDE) $(PLUGIN_TESTS) \
		PYTEST='python -m pytest -p no:cacheprovider'

# The oldest GDAL of QGIS 3.22's installers. conda-forge has no QGIS to go with it.
test-gdal33:
	scripts/make-conda.sh $(CACHE)/gdal33 python=3.9 gdal=3.3 scipy shapely pytest=8.4 hypothesis
	micromamba run --prefix $(CACHE)/gdal33 python -m pytest -p no:cacheprovider tests/test_gdal.py

# The slow tests are of statistics, which does not depend on the system.
test-windows: setup
	scripts/make-windows.sh $(CACHE)/windows $(PYTHON)
	scripts/in-wine.sh $(CACHE)/windows -m pytest -p no:cacheprovider -m "not slow and not stan" \
		tests/cos_engine

# No registry has a QGIS on Qt 6, so this builds one, which takes hours. It is not part of CI.
# Unlike QGIS 4, it would want the key supportsQt6 in metadata.txt.
test-qt6:
	$(AS_ROOT) scripts/make-debian13.sh $(CACHE)/qt6 scripts/qt6-packages.txt
	$(AS_ROOT) scripts/in-debian13.sh $(CACHE)/qt6 scripts/build-qgis-qt6.sh
	$(AS_ROOT) scripts/in-debian13.sh $(CACHE)/qt6 env QGIS_DISABLE_SUPPORTS_QT6_CHECK=1 \
		make $(SIDE_BY_SIDE) $(PLUGIN_TESTS) PYTEST='python3 -m pytest -p no:cacheprovider'

lint: setup
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	scripts/check-types.sh $(VENV)

check-qt6: package
	$(AS_ROOT) scripts/make-debian13.sh $(CACHE)/debian13
	$(AS_ROOT) scripts/check-qt6.sh $(CACHE)/debian13 $(VENV)

# These stubs are those of QGIS 4.2. mypy finds them on its path only under the package's name.
check-qgis4: STUBS := $(CACHE)/qgis4-stubs
check-qgis4: setup
	rm -rf $(STUBS)
	$(PYTHON) -m pip install --quiet --no-deps --no-compile --only-binary :all: --target $(STUBS) \
		qgis-stubs==1.0.0.dev2 PyQt6==6.8.1
	mv $(STUBS)/qgis-stubs $(STUBS)/qgis
	$(PYTHON) -m scripts.check_qgis4 $(STUBS)

package:
	python3 -m scripts.package

check-package: setup package
	scripts/check-package.sh $(VENV)

bench: setup
	$(PYTHON) -m bench $(CASES)

paper: setup
	$(PYTHON) -m studies.paper

planner-study: setup
	$(PYTHON) -m studies.planner

pictures: setup
	scripts/apt-install.sh chromium
	$(PYTHON) -m scripts.pictures

translations: setup
	scripts/apt-install.sh qttools5-dev-tools
	$(PYTHON) -m scripts.translations

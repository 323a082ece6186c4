# Sayso beside Flite, eSpeak NG, Piper and hibari. See docs/figures.md.
#   make peers PEERS_TEXT=sentences.txt
# Piper is GPL, so the neural peers get a venv of their own, which nothing else uses.
PEERS_VENV ?= build/peers-venv
PEERS_TEXT ?= tests/sentences.txt
PEERS_OUT ?= build/peers
PEERS_PASSES ?= 3

.PHONY: stage-shares peers say-figures

$(PEERS_VENV)/peers.stamp: recipes/peers/requirements.txt
	test -d $(PEERS_VENV) || $(PYTHON) -m venv $(PEERS_VENV)
	$(PEERS_VENV)/bin/pip install --quiet --requirement $<
	touch $@

# That venv imports this checkout, so it is never out of date.
peers: build/extensions.stamp $(EMBED)/prefix/lib/libsayso.a $(PEERS_VENV)/peers.stamp
	PYTHONPATH="$$PWD/src" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
		$(PEERS_VENV)/bin/python recipes/peers/compare.py "$(PEERS_TEXT)" "$(PEERS_OUT)" \
		--prefix $(EMBED)/prefix --passes $(PEERS_PASSES)

# The command's own costs, from an ordinary install: an editable one slows every start of Python.
say-figures:
	$(PYTHON) -m venv --clear build/say-venv
	build/say-venv/bin/pip install --quiet .
	build/say-venv/bin/sayso bench --peers --say -f "$(PEERS_TEXT)" --passes $(PEERS_PASSES)

# Each stage's share of the C library's time. It needs perf.
stage-shares:
	$(PYTHON) recipes/stage_shares.py "$(PEERS_TEXT)"

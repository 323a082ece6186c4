# The English script of `sayso record`: the best of Sayso's own sentences, best first.
#   make studio-script TEXT=sentences.txt
# TEXT only says how common each sound is. The shipped order used 57,808 sentences from Mozilla
# Common Voice and LJ Speech. The first three come from openers that all have "oy" and "zh", which
# are so rare that thirty sentences would else hold each just once.
STUDIO_ORDER = $(BIN)/sayso script --usage "$(TEXT)" --gap 6

.PHONY: studio-script

studio-script: dev
	$(if $(TEXT),,$(error name a large English text: make $@ TEXT=FILE))
	mkdir -p build/script
	$(STUDIO_ORDER) recipes/script/openers.txt --sentences 3 -o build/script/first.txt
	$(STUDIO_ORDER) recipes/script/pool.txt --top-up build/script/first.txt --sentences 1197 \
		-o build/script/rest.txt
	cat build/script/first.txt build/script/rest.txt > builder/data/english-script.txt

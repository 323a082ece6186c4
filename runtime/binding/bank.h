/* For the builder, which makes the keys that the matcher reads. These are in bank/bank.h. */
int sayso_bank_separator(const sayso_word *before, const sayso_word *word);
int sayso_bank_ending(const sayso_word *word);

/* With its stock SymbolsPreproc, the server rewrites symbols before any module sees the text:
 * "$4.50 on 3/15/2024, 50% off" arrives as "$4 .50 on 3 15 2024, 50  off". Only a setting stops
 * that (see sayso-symbols.conf). Where it is not made, this undoes what leaves a clear trace. */
#ifndef SAYSO_SPEECHD_SYMBOLS_H
#define SAYSO_SPEECHD_SYMBOLS_H

/* In place, since the markup only shrinks. */
void symbols_restore(char *markup);

#endif

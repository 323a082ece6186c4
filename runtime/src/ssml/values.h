/* The values of SSML's attributes. Case, and blanks at either end, make no difference. */
#ifndef SAYSO_SSML_VALUES_H
#define SAYSO_SSML_VALUES_H

#include "sayso.h"

/* The place of `value` in `choices`, which reads "one, two, three", or -1. */
int sayso_ssml_choose(const char *value, const char *choices);

/* Each returns NULL, or else what it would accept, to follow "use". The first four change a
 * factor from what it is around the element to what it is inside. */
const char *sayso_ssml_rate(const char *value, float *factor);
const char *sayso_ssml_pitch(const char *value, float *factor);
const char *sayso_ssml_volume(const char *value, float *factor);
const char *sayso_ssml_emphasis(const char *value, float *level);
const char *sayso_ssml_time(const char *value, int *ms);
const char *sayso_ssml_strength(const char *value, sayso_break *strength);

/* As the standard asks, text of a kind that is not known is read as any other. */
sayso_reading sayso_ssml_reading(const char *kind, const char *date_format);

/* Whether two BCP 47 tags name different languages, whatever their regions and scripts. */
int sayso_ssml_languages_differ(const char *tag, const char *other);

#endif

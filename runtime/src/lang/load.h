/* Opens a language, and gives it to the module that reads it. */
#ifndef SAYSO_LOAD_H
#define SAYSO_LOAD_H

#include "frontend/language.h"

/* Points `language` at the container's "lang." sections, in constant time. */
sayso_status sayso_language_load(sayso_language *language, const sayso_container *container);

#endif

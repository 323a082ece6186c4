/* The module that reads English. */
#ifndef SAYSO_EN_MODULE_H
#define SAYSO_EN_MODULE_H

#include "frontend/language.h"

/* Loads the sections that only English has, and sets the module. Returns 0 if one is damaged. */
int sayso_english_load(sayso_language *language, const sayso_container *container);

#endif

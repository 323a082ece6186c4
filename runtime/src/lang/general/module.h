/* The module that reads every language but English. */
#ifndef SAYSO_GENERAL_MODULE_H
#define SAYSO_GENERAL_MODULE_H

#include "frontend/language.h"

/* Loads its sections and sets the module. Returns 0 if one is damaged. */
int sayso_general_load(sayso_language *language, const sayso_container *container);

#endif

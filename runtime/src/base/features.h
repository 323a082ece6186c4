/* What this build has, as 0 or 1. Code asks with a plain `if`, so that every build compiles all of
 * it, and the linker drops what is then never called. docs/embedding.md lists the options. */
#ifndef SAYSO_FEATURES_H
#define SAYSO_FEATURES_H

#ifdef SAYSO_NO_ENGLISH
#define SAYSO_HAS_ENGLISH 0
#else
#define SAYSO_HAS_ENGLISH 1
#endif

#ifdef SAYSO_NO_OTHER_LANGUAGES
#define SAYSO_HAS_OTHER_LANGUAGES 0
#else
#define SAYSO_HAS_OTHER_LANGUAGES 1
#endif

#ifdef SAYSO_NO_SSML
#define SAYSO_HAS_SSML 0
#else
#define SAYSO_HAS_SSML 1
#endif

#ifdef SAYSO_NO_LEXICONS
#define SAYSO_HAS_LEXICONS 0
#else
#define SAYSO_HAS_LEXICONS 1
#endif

#ifdef SAYSO_NO_RESAMPLER
#define SAYSO_HAS_RESAMPLER 0
#else
#define SAYSO_HAS_RESAMPLER 1
#endif

#endif

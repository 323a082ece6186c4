/* The numbers under which English's word lists are stored. The builder reads them through cffi.
 * Released voices hold them, so a new list goes last. Their files say what each is for. */
#ifndef SAYSO_LIST_NUMBERS_H
#define SAYSO_LIST_NUMBERS_H

typedef enum sayso_list {
    SAYSO_LIST_SOUNDS = 1,
    SAYSO_LIST_HOMOGRAPH,
    SAYSO_LIST_CLASS,
    SAYSO_LIST_OPENER,
    SAYSO_LIST_FOLD,
    SAYSO_LIST_ENTITY,
    SAYSO_LIST_SYMBOL,
    SAYSO_LIST_CHARACTER,
    SAYSO_LIST_TITLE,
    SAYSO_LIST_STREET,
    SAYSO_LIST_COMPASS,
    SAYSO_LIST_BEFORE_NUMBER,
    SAYSO_LIST_LEADING,
    SAYSO_LIST_ABBREVIATION,
    SAYSO_LIST_MONTH,
    SAYSO_LIST_WEEKDAY,
    SAYSO_LIST_STATE,
    SAYSO_LIST_AMBIGUOUS,
    SAYSO_LIST_UNIT,
    SAYSO_LIST_ATTACHED_UNIT,
    SAYSO_LIST_PER,
    SAYSO_LIST_CURRENCY,
    SAYSO_LIST_SCALE,
    SAYSO_LIST_CUE,
    SAYSO_LIST_SPELLED,
    SAYSO_LIST_SAID,
    SAYSO_LIST_DOMAIN,
    SAYSO_LIST_RULER,
    SAYSO_LIST_SERIES
} sayso_list;

#endif

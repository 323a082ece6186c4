/* The numbers that "lang.numbers" and "lang.names" store. The builder reads this header through
 * cffi. A value here never changes: new ones go at the end.
 *
 * An integer is its size and then its bytes, highest first, so the rule for a number is the last
 * key that is not after it. Written words are NFD. Rules may nest 32 deep and take 512 steps. A
 * name's key is UTF-8 without skin tones or variation selectors. */
#ifndef SAYSO_NUMBER_CODES_H
#define SAYSO_NUMBER_CODES_H

#define SAYSO_NAME_BYTES 192   /* room for a name with its skin tones and a NUL */
#define SAYSO_NAME_SYMBOL 0    /* starts the name of anything that is not an emoji */
#define SAYSO_NAME_PIECE 255   /* this and a byte are the key of what that byte stands for */
#define SAYSO_NUMBER_DIGITS 18 /* the most that rules are asked to say as one number */
#define SAYSO_NUMBER_KEY_BYTES 40

/* The first byte of a key: what follows it in the key, and what the value is. */
enum {
    SAYSO_KEY_RULE = 1,    /* set, base: whether it rolls back, divisor, body */
    SAYSO_KEY_NEGATIVE,    /* set: body */
    SAYSO_KEY_DECIMAL,     /* set: body */
    SAYSO_KEY_BELOW_ONE,   /* set: body */
    SAYSO_KEY_PLURALS,     /* nothing: relations */
    SAYSO_KEY_STYLE,       /* nothing: SAYSO_STYLE_ flags, then a SAYSO_READ_DATE_ order */
    SAYSO_KEY_DATE,        /* 1 with a year and 0 without: text, with SAYSO_SET_ bytes as fields */
    SAYSO_KEY_MEASURE,     /* measure, plural category: body */
    SAYSO_KEY_UNIT_AFTER,  /* written sign: measure, SAYSO_UNIT_ flags */
    SAYSO_KEY_UNIT_BEFORE, /* the same */
    SAYSO_KEY_SCALE,       /* written word: its power of ten, whether abbreviated */
    SAYSO_KEY_NOUN,        /* written word: the set that agrees with it */
    SAYSO_KEY_SUFFIX,      /* written ending: the set that it asks for */
    SAYSO_KEY_PREFIX,      /* the same, before the digits */
    SAYSO_KEY_CUE,         /* the word before "3.": the set that it asks for */
    SAYSO_KEY_MONTH,       /* written name: its number */
    SAYSO_KEY_YEAR_WORD,   /* the word after a year: a body that says both */
    SAYSO_KEY_TIME_SIGN,   /* what parts hours from minutes: nothing */
    SAYSO_KEY_TIME_WORD    /* the word after a time, which the hour's set has said: nothing */
};

/* The rule sets that the scanner asks for. Those that they use have the numbers after these. */
enum {
    SAYSO_SET_CARDINAL,
    SAYSO_SET_DAY,
    SAYSO_SET_MONTH,
    SAYSO_SET_DATE_YEAR,
    SAYSO_SET_YEAR,
    SAYSO_SET_ORDINAL,
    SAYSO_SET_HOUR,
    SAYSO_SET_FULL_HOUR,
    SAYSO_SET_MINUTE,
    SAYSO_FIRST_FREE_SET = 16
};

/* A body is UTF-8 text mixed with these. The first six are followed by a set. */
enum {
    SAYSO_OP_SAME = 1,
    SAYSO_OP_QUOTIENT, /* of a decimal, its whole part */
    SAYSO_OP_REMAINDER,
    SAYSO_OP_DIGITS,   /* the decimal places, one by one */
    SAYSO_OP_FRACTION, /* the decimal places, by the set's rule for their denominator */
    SAYSO_OP_ZEROS,    /* the leading zeros of a fraction's numerator */
    SAYSO_OP_PREVIOUS, /* the remainder, by the rule before this one */
    SAYSO_OP_OPTIONAL, /* a size follows: that many bytes are left out of a round number */
    SAYSO_OP_PLURAL,   /* a size follows, then choices: category, size and text */
    SAYSO_OP_FAIL,     /* the rules have no words for this number */
    SAYSO_N_OPS
};

enum {
    SAYSO_PLURAL_OTHER,
    SAYSO_PLURAL_ZERO,
    SAYSO_PLURAL_ONE,
    SAYSO_PLURAL_TWO,
    SAYSO_PLURAL_FEW,
    SAYSO_PLURAL_MANY
};

/* A relation is its category, operand, flags, modulus, number of ranges, and each range's ends. */
enum {
    SAYSO_OPERAND_N,
    SAYSO_OPERAND_I,
    SAYSO_OPERAND_V,
    SAYSO_OPERAND_W,
    SAYSO_OPERAND_F,
    SAYSO_OPERAND_T,
    SAYSO_OPERAND_E
};
enum { SAYSO_RELATION_NOT = 1, SAYSO_RELATION_LAST = 2 /* of those that "and" joins */ };

enum {
    SAYSO_STYLE_DECIMAL_COMMA = 1,
    SAYSO_STYLE_ORDINAL_DOT = 2,
    SAYSO_STYLE_APOSTROPHE_GROUPS = 4
};

enum {
    SAYSO_UNIT_MONEY = 1,
    SAYSO_UNIT_HUNDREDTHS = 2, /* 2.50 is said as 2, the name, and 50 */
    SAYSO_UNIT_ATTACHED = 4    /* after a blank, the sign is more likely a word */
};

#endif

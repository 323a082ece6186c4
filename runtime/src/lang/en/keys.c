/* The keys of a keyboard, and shortcuts made of them. */
#include "lang/en/rules.h"

enum { MAX_CHORD_KEYS = 5 };

/* Those that can be nothing else. */
static const char *plain_key(sayso_span word) {
    return sayso_value_in(word,
                          "ctrl=control|esc=escape|pgup=page up|pgdn=page down|pgdown=page down|"
                          "prtsc=print screen|prtscn=print screen|prtscr=print screen|"
                          "bksp=backspace|altgr=alt graph|capslock=caps lock|numlock=num lock|"
                          "scrlk=scroll lock|");
}

/* Those that are keys only among other keys, or when something is pressed. */
static const char *doubtful_key(sayso_span word) {
    return sayso_value_in(word,
                          "del=delete|ins=insert|cmd=command|ctl=control|fn=function|"
                          "opt=option|win=windows|ret=return|spc=space|dn=down|");
}

static int is_modifier(sayso_span word) {
    return span_in(word,
                   "ctrl ctl control cmd command alt altgr shift opt option win windows "
                   "super meta fn ins insert capslock nvda orca");
}

/* Where the next key of a shortcut starts, or NULL. "Win-win" and "option + tax" are prose. */
static const char *past_joint(sayso_span modifier, int is_first) {
    int spaced = is_space(*modifier.end);
    const char *joint = modifier.end + spaced;
    if (!is_modifier(modifier) || !is_one_of(*joint, spaced ? "+" : "+-")) return NULL;
    const char *key = spaced ? past_blank(joint + 1) : joint + 1;
    sayso_span word = {key, past_letters(key)};
    if (is_gap(*key) || *key & 0x80) return NULL;
    if (!is_first || span_in(modifier, "ctrl cmd") || (*joint == '+' && !spaced)) return key;
    if (*joint == '-' && span_in(modifier, "win windows super orca")) return NULL;
    int is_key = span_size(word) == 1 || plain_key(word) ||
                 span_in(word,
                         "del delete backspace escape tab enter return space left right up "
                         "down home end page") ||
                 (is_modifier(word) && !span_is(word, "win"));
    return is_key && is_upper(*modifier.start) ? key : NULL;
}

static const char *say_key(sayso_frontend *f, const char *p) {
    sayso_span word = {p, past_letters(p)};
    const char *name = plain_key(word) ? plain_key(word) : doubtful_key(word);
    if (name) sayso_say(f, name);
    else if (*p == '-') sayso_say(f, "minus"), word.end++;
    else if (is_mark(*p) || span_size(word) == 1) word.end = sayso_read_character(f, p);
    else if (is_modifier(word) && !span_is(word, "nvda")) sayso_say_written(f, p, word.end);
    else if (is_modifier(word)) sayso_say_spelled(f, p, word.end);
    else return p; /* an ordinary word, or a number */
    return sayso_place(f, p, word.end);
}

static int is_pressed(const sayso_frontend *f, sayso_span word) {
    sayso_span before = sayso_word_before(word.start);
    if (sayso_is_lone(f, word)) return !span_in(word, "win opt");
    return is_upper(*word.start) &&
           (sayso_is_press(before) || sayso_is_near(word.start, 4, "press hit tap") ||
            is_modifier(before) || span_in(sayso_word_after(word.end), "key keys") ||
            span_is(word, "cmd"));
}

const char *sayso_read_keys(sayso_frontend *f, sayso_span word) {
    if (is_alnum(word.start[-1]) || is_digit(*word.end)) return NULL;
    const char *next = is_one_of(*past_blank(word.end), "+-") ? past_joint(word, 1) : NULL;
    if (!next) {
        if (!is_upper(*word.start) && sayso_look_up(f, word).cluster) return NULL;
        int is_key =
            plain_key(word) || (span_size(word) <= 3 && doubtful_key(word) && is_pressed(f, word));
        return is_key ? say_key(f, word.start) : NULL;
    }
    const char *end = say_key(f, word.start);
    for (int n = 1; next && n < MAX_CHORD_KEYS; n++) {
        end = say_key(f, next);
        next = past_joint((sayso_span){next, end}, 0);
    }
    return end;
}

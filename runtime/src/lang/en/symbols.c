/* The names of single characters. */
#include "lang/en/rules.h"

/* Those that the first voices' lists lack. */
static const char *bracket_name(sayso_span character) {
    return sayso_value_in(character,
                          "{=open brace|}=close brace|[=open bracket|]=close bracket|`=backtick|");
}

/* A Greek letter on its own, as in a formula. In a row of them it is part of a Greek word. */
static const char *greek_name(sayso_span character) {
    if (character.start[-1] & 0x80 || *character.end & 0x80) return NULL;
    return sayso_value_in(character,
                          "α=alpha|β=beta|γ=gamma|δ=delta|ε=epsilon|ζ=zeta|η=eta|θ=theta|ι=iota|"
                          "κ=kappa|λ=lambda|μ=mu|ν=nu|ξ=xi|π=pi|ρ=rho|σ=sigma|τ=tau|υ=upsilon|"
                          "φ=phi|χ=chi|ψ=psi|ω=omega|Γ=gamma|Δ=delta|Θ=theta|Λ=lambda|Π=pi|"
                          "Σ=sigma|Φ=phi|Ψ=psi|Ω=omega|µ=micro|");
}

const char *sayso_symbol_name(const sayso_frontend *f, sayso_span character) {
    const char *name = listed_exactly(f, SAYSO_LIST_SYMBOL, character);
    return name && *name ? name : greek_name(character);
}

static void say_accent(sayso_frontend *f, const char *p) {
    static const uint8_t MARKS[] = {0x00, 0x01, 0x02, 0x03, 0x04, 0x06, 0x08, 0x0A, 0x0C, 0x27};
    static const char NAMES[][11] = {"grave", "acute",  "circumflex", "tilde", "macron",
                                     "breve", "umlaut", "ring",       "caron", "cedilla"};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
        if (sayso_window_cell(&f->window, p)->accented == SAYSO_FIRST_ACCENT + MARKS[i])
            sayso_say(f, NAMES[i]);
}

const char *sayso_read_character(sayso_frontend *f, const char *p) {
    sayso_span character = {p, past_character(p)};
    const char *name = listed_exactly(f, SAYSO_LIST_CHARACTER, character);
    if (!name) name = sayso_symbol_name(f, character);
    if (!name) name = listed_exactly(f, SAYSO_LIST_CURRENCY, character);
    if (!name) name = bracket_name(character);
    if (name) sayso_say_counted(f, name, 0);
    else if (*p & 0x80) f->window.n_skipped++;
    else sayso_say_spelled(f, p, character.end);
    say_accent(f, p);
    return character.end;
}

void sayso_english_say_capital(sayso_frontend *f, const char *p, const char *end) {
    int is_shouted = end - p > 1 && is_upper(p[1]) && !has_lower(p, end);
    sayso_say(f, is_shouted ? "all caps" : "capital");
}

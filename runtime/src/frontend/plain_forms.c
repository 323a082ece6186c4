#include "frontend/plain_forms.h"

#include "frontend/chars.h"

/* `n` characters in a row, which stand for `value` and those after it. */
typedef struct row {
    uint32_t first;
    uint8_t n, value;
} row;

static int find_in_rows(const row *rows, size_t n_rows, uint32_t code) {
    for (size_t i = 0; i < n_rows && rows[i].first <= code; i++)
        if (code - rows[i].first < rows[i].n) return rows[i].value + (int)(code - rows[i].first);
    return -1;
}

uint32_t sayso_plain_form(uint32_t code) {
    static const row LETTERS[] = {{0x249C, 26, 'a'},  {0x24B6, 26, 'A'},  {0x24D0, 26, 'a'},
                                  {0x301C, 1, '~'},   {0xFF01, 94, '!'},  {0x1F110, 26, 'A'},
                                  {0x1F130, 26, 'A'}, {0x1F150, 26, 'A'}, {0x1F170, 26, 'A'}};
    /* The mathematical alphabets leave holes for the letters that were coded before them. */
    static const char LETTERLIKE[] = "C       gHHHh IILl N  PQRRR      Z   Z   BC eEF Mo";
    if (code >= 0x2102 && code - 0x2102 < sizeof LETTERLIKE - 1 && LETTERLIKE[code - 0x2102] != ' ')
        return (uint32_t)LETTERLIKE[code - 0x2102];
    if (code >= 0x1D400 && code <= 0x1D6A3) {
        uint32_t letter = (code - 0x1D400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (code >= 0x1D7CE && code <= 0x1D7FF) return '0' + (code - 0x1D7CE) % 10;
    if (code == 0x85 || code == 0x2028 || code == '\v') return '\n';
    if (code == 0x2029) return SAYSO_BLANK_LINE;
    if (code == '\r' || code == 0xA0 || code == 0x202F || code == 0x205F || code == 0x3000 ||
        (code >= 0x2000 && code <= 0x200A))
        return ' ';
    int letter = find_in_rows(LETTERS, sizeof LETTERS / sizeof *LETTERS, code);
    return letter < 0 ? code : (uint32_t)letter;
}

int sayso_enclosed_number(uint32_t code) {
    static const row NUMBERS[] = {
        {0x2460, 20, 1},  {0x2474, 20, 1},  {0x2488, 20, 1}, {0x24EA, 1, 0},  {0x24EB, 10, 11},
        {0x24F5, 10, 1},  {0x24FF, 1, 0},   {0x2776, 10, 1}, {0x2780, 10, 1}, {0x278A, 10, 1},
        {0x3251, 15, 21}, {0x32B1, 15, 36}, {0x1F51F, 1, 10}};
    return find_in_rows(NUMBERS, sizeof NUMBERS / sizeof *NUMBERS, code);
}

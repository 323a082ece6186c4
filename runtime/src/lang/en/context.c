/* Choosing a homograph's reading, and breaking a long phrase. Both are linear models over hashed
 * features; recipes/english/ trains them on the features that this file gives. */
#include "lang/en/context.h"

#include "frontend/chars.h"
#include "frontend/hash.h"

enum {
    MIN_WORDS_BEFORE_BREAK = 5,
    EASY_PHRASE_WORDS = 7, /* past this, each word makes a break likelier */
    BREAK_THRESHOLD = -24, /* in sixteenths of the log odds of a comma */
    BREAK_SLOPE = 5,
    MAX_READINGS = 4,
    MAX_COUNTED_WORDS = 40
};

/* A word as the models see it. Punctuation, and what lies beyond it, is a word too. */
typedef struct neighbour {
    uint32_t key, group, word_class, ending, shape;
} neighbour;

static neighbour punctuation(uint32_t boundary) {
    uint32_t code = 100 + (boundary > SAYSO_BOUNDARY_SENTENCE ? SAYSO_BOUNDARY_SENTENCE : boundary);
    return (neighbour){code, code, code, code, code};
}

static neighbour describe(const sayso_queue *q, const sayso_item *item) {
    const char *spelling = sayso_item_spelling(q, item);
    size_t size = strlen(spelling), kept = size < 2 ? size : 2;
    uint32_t ending = (uint32_t)text_hash(spelling + size - kept, kept, 0);
    /* A rare word has no cluster, and is known by its case and its last letter. */
    uint32_t rare =
        item->shape ? 200u + item->shape : 300u + (size ? (uint8_t)spelling[size - 1] : 0);
    uint32_t group = item->entry.cluster ? (uint32_t)item->entry.cluster : rare;
    return (neighbour){item->key, group, item->word_class, ending, item->shape};
}

static int is_punctuated(const sayso_item *item) { return item->boundary > SAYSO_BOUNDARY_MINOR; }

/* The `n` neighbours before word `index`, nearest first. They stop at a sentence's start. */
static void look_back(sayso_queue *q, uint64_t index, neighbour *out, int n) {
    int i = 0;
    while (i < n && index) {
        const sayso_item *item = sayso_queue_item(q, --index);
        if (item->boundary >= SAYSO_BOUNDARY_SENTENCE) break;
        if (is_punctuated(item)) out[i++] = punctuation(item->boundary);
        if (i < n) out[i++] = describe(q, item);
    }
    while (i < n) out[i++] = punctuation(SAYSO_BOUNDARY_SENTENCE);
}

/* The `n` neighbours after word `index`. They stop at any boundary, where the queue stops waiting.
 */
static void look_ahead(sayso_queue *q, uint64_t index, neighbour *out, int n) {
    for (int i = 0; i < n; i++) {
        int boundary = sayso_queue_item(q, index)->boundary;
        if (boundary > SAYSO_BOUNDARY_MINOR || index + 1 == q->tail)
            out[i] = punctuation((uint32_t)boundary);
        else out[i] = describe(q, sayso_queue_item(q, ++index));
    }
}

static int number_features(uint32_t *features, const uint32_t *values, int n) {
    for (int i = 0; i < n; i++) features[i] = pair_hash((uint32_t)i + 1, values[i]);
    return n;
}

int sayso_homograph_features(sayso_queue *q, uint64_t index, uint32_t *features) {
    neighbour l[SAYSO_QUEUE_BEHIND - 1], r[3];
    look_back(q, index, l, SAYSO_QUEUE_BEHIND - 1);
    look_ahead(q, index, r, 3);
    int first = l[0].key == punctuation(SAYSO_BOUNDARY_SENTENCE).key;
    uint32_t shape = first ? 9 : sayso_queue_item(q, index)->shape;
    const uint32_t values[] = {
        0,
        shape,
        l[0].key,
        r[0].key,
        l[1].key,
        r[1].key,
        l[0].group,
        r[0].group,
        l[1].group,
        r[1].group,
        l[0].word_class,
        r[0].word_class,
        l[0].ending,
        r[0].ending,
        pair_hash(shape, l[0].shape),
        pair_hash(shape, r[0].shape),
        pair_hash(l[0].key, l[1].key),
        pair_hash(l[0].key, l[1].group),
        pair_hash(l[0].group, l[1].group),
        pair_hash(r[0].group, r[1].group),
        pair_hash(l[0].group, r[0].group),
        pair_hash(l[0].key, r[0].word_class),
        pair_hash(l[0].word_class, r[0].word_class),
        pair_hash(l[0].word_class, l[1].word_class),
    };
    int n = number_features(features, values, sizeof values / sizeof *values);
    /* Words further off tell the topic ("bass") and the tense ("read"), wherever they stand. */
    for (int i = 0; i < SAYSO_QUEUE_BEHIND - 1 + 3; i++) {
        const neighbour *near = i < 3 ? &r[i] : &l[i - 3];
        if (near->word_class < SAYSO_N_CLASSES) features[n++] = pair_hash(0, near->key);
    }
    return n;
}

static uint32_t phrase_words(const sayso_queue *q) {
    uint64_t n = q->head + 1 - q->phrase_start;
    return n < MAX_COUNTED_WORDS ? (uint32_t)n : MAX_COUNTED_WORDS;
}

int sayso_break_features(sayso_queue *q, uint64_t index, uint32_t *features) {
    neighbour own = describe(q, sayso_queue_item(q, index)), before, r[2];
    look_back(q, index, &before, 1);
    look_ahead(q, index, r, 2);
    const uint32_t values[] = {
        0,
        own.key,
        r[0].key,
        own.group,
        r[0].group,
        r[1].group,
        before.group,
        r[0].ending,
        pair_hash(own.group, r[0].group),
        pair_hash(r[0].group, r[1].group),
        pair_hash(r[0].key, r[1].word_class),
        pair_hash(own.shape, r[0].shape),
        pair_hash(own.word_class, r[0].word_class),
        pair_hash(q->phrase_key, r[0].word_class),
    };
    return number_features(features, values, sizeof values / sizeof *values);
}

/* A table is sorted 32-bit words: 24 bits of a hash, above a signed weight. */
static int weigh(sayso_bytes table, uint32_t owner, const uint32_t *features, int n_features) {
    const uint32_t *entries = (const uint32_t *)table.data;
    int sum = 0;
    for (int i = 0; i < n_features && table.size >= 4; i++) {
        uint32_t wanted = pair_hash(owner, features[i]) | 0xFF;
        const uint32_t *low = entries;
        for (size_t n = table.size / 4; n > 1; n -= n / 2) low += low[n / 2] <= wanted ? n / 2 : 0;
        if ((*low | 0xFF) == wanted) sum += (int)((*low & 0xFF) ^ 0x80) - 0x80;
    }
    return sum;
}

void sayso_choose_homograph(sayso_queue *q, const sayso_language *language, sayso_sounds *sounds) {
    const sayso_item *item = sayso_queue_item(q, q->head);
    const char *spelling = sayso_item_spelling(q, item);
    const char *value =
        sayso_list_find(language, SAYSO_LIST_HOMOGRAPH, spelling, spelling + strlen(spelling));
    uint32_t features[SAYSO_MAX_FEATURES];
    int n = sayso_homograph_features(q, q->head, features), best = 0;
    for (uint32_t i = 0; i < MAX_READINGS && *value; i++) {
        uint8_t role = (uint8_t)*value++;
        sayso_sounds reading = {0};
        value = sayso_sounds_add_coded(&reading, language, value);
        int score = weigh(language->homograph_weights, role, features, n);
        if (i) score += weigh(language->homograph_weights, item->key + i, features, n);
        if (!i || score > best) best = score, *sounds = reading;
    }
}

int sayso_may_break(const sayso_queue *q) {
    return !q->full_context && phrase_words(q) >= MIN_WORDS_BEFORE_BREAK;
}

int sayso_should_break(sayso_queue *q, const sayso_language *language) {
    if (!sayso_may_break(q) || q->head + SAYSO_QUEUE_AHEAD >= q->tail) return 0;
    for (uint64_t i = q->head; i < q->head + SAYSO_QUEUE_AHEAD; i++)
        if (sayso_queue_item(q, i)->boundary) return 0; /* the phrase ends soon anyway */
    const sayso_item *item = sayso_queue_item(q, q->head), *next = sayso_queue_item(q, q->head + 1);
    int n_words = (int)phrase_words(q);
    if (n_words == MAX_COUNTED_WORDS) return 1; /* even digits without end need breath */
    /* Never inside one written token, or one name or amount. */
    if (item->text_end >= next->text_start || (item->shape && next->shape == item->shape)) return 0;
    uint32_t features[SAYSO_MAX_FEATURES];
    int score =
        weigh(language->break_weights, 0, features, sayso_break_features(q, q->head, features));
    if (n_words > EASY_PHRASE_WORDS) score += BREAK_SLOPE * (n_words - EASY_PHRASE_WORDS);
    return score > BREAK_THRESHOLD;
}

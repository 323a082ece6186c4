#define _XOPEN_SOURCE 700
#include "voices.h"

#include <dirent.h>
#include <stdio.h>
#include <strings.h>

#include "ssml/values.h"
#include "text.h"

#define SUFFIX ".voice"

static char *joined(const char *first, const char *second, const char *third) {
    text whole = {0};
    text_put(&whole, first), text_put(&whole, second), text_put(&whole, third);
    return text_take(&whole);
}

static const listed_voice *named(const voice_list *list, const char *name) {
    for (int i = 0; i < list->n; i++)
        if (!strcasecmp(list->voices[i].name, name)) return &list->voices[i];
    return NULL;
}

/* A tab or a line end would break the list that the server and its clients read. */
static int is_printable(const char *p) {
    while ((unsigned char)*p >= ' ') p++;
    return !*p;
}

static void add_file(voice_list *list, const char *folder, const char *file) {
    const char *suffix = strrchr(file, '.');
    if (*file == '.' || !suffix || strcasecmp(suffix, SUFFIX) || !is_printable(file)) return;
    char *name = joined(file, "", ""), *path = joined(folder, "/", file);
    name[suffix - file] = 0;
    sayso_voice *voice;
    const sayso_status status = sayso_voice_open(path, &voice);
    if (status) fprintf(stderr, "sd_sayso: %s: %s\n", path, sayso_status_text(status));
    if (!status && list->n < MAX_VOICES && !named(list, name) &&
        is_printable(sayso_voice_language_tag(voice))) {
        char *language = joined(sayso_voice_language_tag(voice), "", "");
        list->voices[list->n++] = (listed_voice){name, language, path};
    } else {
        free(name), free(path);
    }
    sayso_voice_close(voice);
}

static void add_folder(voice_list *list, const char *base, const char *within) {
    char *folder = joined(base, "/", within);
    struct dirent **entries = NULL;
    const int n = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < n; i++) add_file(list, folder, entries[i]->d_name), free(entries[i]);
    free(entries), free(folder);
}

void voices_find(voice_list *list) {
    while (list->n) {
        const listed_voice *voice = &list->voices[--list->n];
        free(voice->name), free(voice->language), free(voice->path);
    }
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (data && *data == '/') add_folder(list, data, "sayso/voices");
    else if (home) add_folder(list, home, ".local/share/sayso/voices");

    /* From where the module really lies, so that it may be linked to and its tree moved. */
    char *program = realpath(list->program, NULL);
    if (!program) return;
    *strrchr(program, '/') = 0;
    add_folder(list, program, SAYSO_VOICES_FROM_MODULE);
    free(program);
}

static const listed_voice *for_language(const voice_list *list, const char *language) {
    for (int i = 0; i < list->n; i++)
        if (!strcasecmp(list->voices[i].language, language)) return &list->voices[i];
    for (int i = 0; i < list->n; i++)
        if (!sayso_ssml_languages_differ(language, list->voices[i].language))
            return &list->voices[i];
    return list->n ? list->voices : NULL;
}

sayso_voice *voices_open(voice_list *list, const char *name, const char *language) {
    sayso_voice *voice = NULL;
    for (int is_fresh = 0; is_fresh < 2 && !voice; is_fresh++) {
        if (is_fresh) voices_find(list);
        const listed_voice *chosen = named(list, name);
        if (!chosen && (is_fresh || !*name)) chosen = for_language(list, language);
        if (chosen) sayso_voice_open(chosen->path, &voice);
    }
    return voice;
}

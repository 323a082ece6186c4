/* sd_sayso: Sayso as a resident output module of Speech Dispatcher. See docs/screen-readers.md.
 * It has one thread, which looks for a command between one chunk of sound and the next. */
#include <stdio.h>

#include "channel.h"
#include "message.h"
#include "speech.h"
#include "ssml/values.h"
#include "symbols.h"
#include "text.h"
#include "voices.h"

typedef struct module {
    voice_list voices;
    settings settings;
    speech speech;
} module;

static void start(module *m) {
    voices_find(&m->voices);
    if (m->voices.n) {
        channel_send("299-Sayso has %d voices\n299 OK LOADED SUCCESSFULLY", m->voices.n);
        return;
    }
    channel_send(
        "399-No voice in share/sayso or in $XDG_DATA_HOME/sayso/voices\n"
        "399 ERR CANT INIT MODULE");
    exit(1);
}

static void set_audio(void) {
    channel_send("207 OK RECEIVING AUDIO SETTINGS");
    char *lines = channel_read_block();
    if (strstr(lines, "audio_output_method=server")) channel_send("203 OK AUDIO INITIALIZED");
    else channel_send("300-Sayso needs Speech Dispatcher 0.11 or later\n300 MODULE ERROR");
    free(lines);
}

static void set(module *m, const char *ready, const char *done) {
    channel_send("%s", ready);
    char *lines = channel_read_block();
    settings_read(&m->settings, lines);
    free(lines);
    channel_send("%s", done);
}

static void list_voices(module *m, const char *language) {
    voices_find(&m->voices);
    for (const listed_voice *voice = m->voices.voices; voice < m->voices.voices + m->voices.n;
         voice++)
        if (!sayso_ssml_languages_differ(language, voice->language))
            channel_send("200-%s\t%s\tnone", voice->name, voice->language);
    channel_send("200 OK VOICE LIST SENT");
}

static char *as_ssml(const char *command, char *message, const sayso_voice *voice) {
    if (!strcmp(command, "CHAR")) return message_from_character(message);
    if (strcmp(command, "SPEAK")) return message_from_key(message);
    symbols_restore(message);
    return message_from_text(message, voice);
}

/* Opening takes microseconds, so each message opens its voice, and one built again is heard next.
 */
static void speak(module *m, const char *command) {
    speech_stop(&m->speech);
    channel_send("202 OK RECEIVING MESSAGE");
    char *message = channel_read_block();
    channel_send("200 OK SPEAKING");
    sayso_voice *voice = voices_open(&m->voices, m->settings.voice, m->settings.language);
    speech_start(&m->speech, voice, voice ? as_ssml(command, message, voice) : NULL, &m->settings);
    free(message);
}

static void obey(module *m, const char *command) {
    if (sayso_ssml_choose(command, "speak, char, key, sound_icon") >= 0) speak(m, command);
    else if (!strcmp(command, "STOP")) speech_stop(&m->speech);
    else if (!strcmp(command, "PAUSE")) speech_pause(&m->speech);
    else if (!strcmp(command, "SET"))
        set(m, "203 OK RECEIVING SETTINGS", "203 OK SETTINGS RECEIVED");
    else if (!strcmp(command, "LOGLEVEL"))
        set(m, "207 OK RECEIVING LOGLEVEL SETTINGS", "203 OK LOGLEVEL SET");
    else if (!strcmp(command, "INIT")) start(m);
    else if (!strcmp(command, "AUDIO")) set_audio();
    else if (starts_with(command, "LIST VOICES")) list_voices(m, command + strlen("LIST VOICES"));
    else if (starts_with(command, "DEBUG")) channel_send("200 OK DEBUGGING");
    else if (!strcmp(command, "QUIT")) channel_send("210 OK QUIT"), exit(0);
    else channel_send("300 ERR UNKNOWN COMMAND");
}

int main(int argc, char **argv) {
    static module m = {.settings.volume = 100};
    m.voices.program = argc ? argv[0] : "";
    channel_open();
    for (;;) {
        while (m.speech.synth && !channel_has_input()) speech_continue(&m.speech);
        char *command = channel_read_line();
        obey(&m, command);
        free(command);
    }
}

// Prints the sample at which each word of its argument starts, and the text that it came from.
#include <sayso.h>

#include <array>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string_view>

static int check(int status) {
    if (status < 0) throw std::runtime_error(sayso_status_text(status));
    return status;
}

int main(int argc, char **argv) try {
    const std::string_view text = argc > 1 ? argv[1] : "It costs $4.50.";
    sayso_voice *voice;
    check(sayso_voice_open(VOICE, &voice));
    const std::unique_ptr<sayso_voice, void (*)(sayso_voice *)> closer(voice, sayso_voice_close);
    sayso_synth *synth;
    check(sayso_synth_new(voice, &synth));
    const std::unique_ptr<sayso_synth, void (*)(sayso_synth *)> freer(synth, sayso_synth_free);

    check(sayso_feed(synth, text.data(), text.size()));
    sayso_finish(synth);
    std::array<int16_t, 1024> samples;
    for (bool more = true; more;) {
        more = check(sayso_pull(synth, samples.data(), samples.size())) > 0;
        size_t n_events;
        for (const sayso_event *e = sayso_events(synth, &n_events); n_events--; e++)
            if (e->kind == SAYSO_EVENT_WORD)
                std::cout << e->start << '\t' << e->name << '\t'
                          << text.substr(e->text_start, e->text_end - e->text_start) << '\n';
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}

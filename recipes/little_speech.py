"""What more recording buys: voices from the first clips of a corpus, and a plot of their errors.

    python recipes/little_speech.py speak CORPUS sentences.txt out/slt 30 100 300 1200
    python recipes/little_speech.py plot docs/little-speech.tsv docs/little-speech.svg

`speak` writes a voice and a folder of its speech for each count. Score those with a recogniser, and
put the scores in the table that `plot` reads.
"""

import argparse
import csv
import itertools
from pathlib import Path

import soundfile

import sayso
from sayso.formats.corpus import read_corpus
from sayso.formats.textfile import read_text


def speak(args: argparse.Namespace) -> None:
    clips, lines = read_corpus(args.corpus).clips, read_text(args.text).splitlines()
    for count in args.counts:
        corpus, spoken = args.out / f"corpus-{count}", args.out / str(count)
        for folder in (corpus, spoken):
            folder.mkdir(parents=True, exist_ok=True)
        for clip in clips[:count]:
            link = corpus / clip.audio_path.name
            link.unlink(missing_ok=True)
            link.symlink_to(clip.audio_path.resolve())
            link.with_suffix(".txt").write_text(clip.text, "utf-8")
        path = spoken.with_suffix(".voice")
        report = sayso.build(corpus, path, language=args.language, dictionary=args.dictionary)
        with sayso.Voice(path) as voice:
            for i, line in enumerate(lines):
                voice.say(line).save(spoken / f"{i:04}.wav")
        minutes = sum(soundfile.info(clip.audio_path).duration for clip in clips[:count]) / 60
        print(f"{spoken}: {minutes:.1f} minutes of recordings.", *report.outlook, flush=True)


def plot(args: argparse.Namespace) -> None:
    from matplotlib.figure import Figure

    figure = Figure((6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    rows = csv.DictReader(read_text(args.table).splitlines(), delimiter="\t")
    for speaker, own in itertools.groupby(rows, lambda row: row["speaker"]):
        points = [(float(row["minutes"]), float(row["wer"])) for row in own]
        axes.plot(*zip(*points, strict=True), "o-", label=speaker)
    axes.set(
        xscale="log", xlabel="Minutes of recordings", ylabel="Word error rate, %", ylim=(0, None)
    )
    ticks = [2, 5, 10, 20, 50, 100]
    axes.set_xticks(ticks, labels=map(str, ticks))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(args.picture, metadata={"Date": None})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(required=True)
    for run, names in ((speak, "corpus text out"), (plot, "table picture")):
        command = commands.add_parser(run.__name__)
        command.set_defaults(run=run)
        for name in names.split():
            command.add_argument(name, type=Path)
        if run is speak:
            command.add_argument("counts", type=int, nargs="+")
            command.add_argument("--language")
            command.add_argument("--dictionary")
    arguments = parser.parse_args()
    arguments.run(arguments)

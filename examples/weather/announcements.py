"""Prints clock and weather announcements, a sentence a line: python announcements.py COUNT SEED"""

import random
import sys

DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
SKIES = ["sunny", "cloudy", "clear", "foggy", "overcast", "windy", "humid", "cold and dry"]
FALLS = ["rain", "snow", "sleet", "hail", "drizzle", "showers", "thunderstorms", "frost"]
WINDS = ["north", "south", "east", "west", "northeast", "northwest", "southeast", "southwest"]
TIMES = ["this morning", "this afternoon", "this evening", "tonight", "tomorrow", "overnight"]


def announcement(rng: random.Random) -> str:
    pick, number = rng.choice, rng.randint
    forms = [
        f"The time is {number(1, 12)}:{number(1, 59):02} in the {pick(['morning', 'evening'])}.",
        f"It is {number(1, 29)} minutes {pick(['past', 'to'])} {number(1, 12)}.",
        f"{pick(DAYS)} will be {pick(SKIES)}, with a high of {number(2, 99)} degrees.",
        f"There is a {10 * number(1, 9)} percent chance of {pick(FALLS)} {pick(TIMES)}.",
        f"Winds from the {pick(WINDS)} at {number(2, 45)} miles an hour.",
        f"Expect {pick(['light', 'heavy', 'patchy'])} {pick(FALLS)}, and a low of {number(2, 60)}.",
    ]
    return pick(forms)


if __name__ == "__main__":
    count, seed = map(int, sys.argv[1:])
    rng = random.Random(seed)
    print(*(announcement(rng) for _ in range(count)), sep="\n")

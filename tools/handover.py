"""Writes data/bundled/handover.csv: made-up messages between 24 desks over twelve weeks.

Desk 01 coordinates the three teams for the first six weeks, and desk 02 for the last six. Desk 03 leads the largest
team throughout.
"""

import datetime
import random
from pathlib import Path

TEAMS = [range(3, 13), range(13, 19), range(19, 25)]
MONDAY = datetime.date(2025, 1, 6)


def main() -> None:
    draw = random.Random(1)
    rows = []
    for week in range(12):
        coordinator = 1 if week < 6 else 2
        pairs = [(coordinator, desk) for desk in range(3, 25) if draw.random() < 0.65]
        for team in TEAMS:
            pairs += [(team[0], desk) for desk in team[1:] if draw.random() < 0.85]
            pairs += [(a, b) for a in team[1:] for b in team[1:] if a < b and draw.random() < 0.12]
        rows += [(MONDAY + datetime.timedelta(7 * week + int(5 * draw.random())), a, b) for a, b in pairs]
    lines = ["date,from,to", *(f"{day},desk-{a:02},desk-{b:02}" for day, a, b in sorted(rows))]
    (Path(__file__).parent.parent / "data/bundled/handover.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

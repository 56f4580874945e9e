"""Count a catalog's forenames, surnames and title words, into the data that tells a name from a title.

python -m cutter_engine.headings.count_words catalog.tsv.gz [name_words.txt]
"""

import argparse
import csv
import gzip
import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from cutter_engine.headings.filing import Kind, words
from cutter_engine.headings.names import ANY_OTHER, NAME_WORDS

HEADER = """\
# How much likelier a word is as a forename, and as a surname, than in a title: powers of two, then the words.
# Counted over the Library of Congress's Books All data set (2016) by cutter_engine.headings.count_words.
"""
# A rarer word tells no more than one that was never seen.
_SEEN_ENOUGH = 4
# Every word is given this much of a sighting in each role, so that no odds are infinite.
_BENEFIT_OF_DOUBT = 0.3
# Only a short title can pass for a name, so only the opening of each is counted.
_TITLE_WORDS = 4
_LINE = 2000


def counted(books: Iterable[dict[str, str]]) -> str:
    forenames, surnames, in_titles = Counter[str](), Counter[str](), Counter[str]()
    names = set()
    for book in books:
        opening = words(book["title"].partition(" :")[0]).split()[:_TITLE_WORDS]
        # A title that is somebody's name says nothing of titles.
        about = words(book["subject"]).split() if book["subject_tag"] == "600" else []
        in_titles.update(word for word in opening if word not in about)
        if book["kind"] == Kind.PERSON and "," in book["author"]:
            names.add(book["author"])
    for name in names:
        surname, _, rest = name.partition("(")[0].partition(",")
        forename = rest.partition(",")[0]
        surnames.update(words(surname).split()[-1:])
        forenames.update(words(forename).split())
    roles = forenames, surnames, in_titles
    seen = {word for word, count in sum(roles, Counter[str]()).items() if count >= _SEEN_ENOUGH and word.isalpha()}
    for role in roles:
        role[ANY_OTHER] = sum(role.pop(word) for word in list(role) if word not in seen)
    totals = [role.total() for role in roles]
    by_odds: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    for word in sorted({*seen, ANY_OTHER}):
        forename_share, surname_share, title_share = (
            (role[word] + _BENEFIT_OF_DOUBT) / total for role, total in zip(roles, totals, strict=True)
        )
        by_odds[round(math.log2(forename_share / title_share)), round(math.log2(surname_share / title_share))].append(
            word
        )
    lines = (
        f"{as_forename} {as_surname} {line}\n"
        for (as_forename, as_surname), listed in sorted(by_odds.items())
        for line in textwrap.wrap(" ".join(listed), _LINE)
    )
    return HEADER + "".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("out", type=Path, nargs="?", default=Path(__file__).parent.parent / "data" / NAME_WORDS)
    given = parser.parse_args()
    with gzip.open(given.catalog, "rt", encoding="utf-8", newline="") as file:
        given.out.write_text(counted(csv.DictReader(file, delimiter="\t")), "utf-8")

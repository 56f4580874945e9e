"""A shelf that is kept and added to gives the very answers of one that is read afresh."""

from random import Random

import pytest

from cutter_engine import Book, CutterError, ShelfEntry, fit
from cutter_engine.shelves.kept_shelf import Shelf
from cutter_engine.shelves.shelf import HeadingIndex, in_shelf_order
from tests.cutter_engine.shorthand import BOOKS
from tests.shared import seeds

PEOPLE = [book.entry for book in BOOKS if book.kind == "person" and book.entry[0] in "AM"]
TITLES = ("Ants", "Bees", "Moths")


def outcome(class_number, book, held):
    try:
        return fit(class_number, book, held)
    except CutterError as error:
        return str(error)


def disordered(random, class_number):
    for _ in range(50):
        name = random.choice(PEOPLE)
        cutter = f"{name[0]}{random.randrange(22, 99)}{random.choice(('', '', '5', '14'))}"
        yield ShelfEntry(f"{class_number} .{cutter} 1990", name, random.choice(TITLES))


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("class_number", ["QA76", "QA76.73.J38", "PS3613", "ML410"])
def test_what_is_kept_never_changes_an_answer(seed, class_number):
    random = Random(seed)
    kept, fitted = Shelf(in_shelf_order(disordered(random, class_number))), 0
    for _ in range(40):
        held = random.choice(kept)
        entry = random.choice((random.choice(PEOPLE), held.author))
        more = random.choice(({}, {}, {"translation": "French"}, {"span": "A5-Z"}, {"about": random.choice(PEOPLE)}))
        book = Book(entry, random.choice(TITLES), "2020", **more)
        found = outcome(class_number, book, kept)
        assert found == outcome(class_number, book, list(kept))
        if not isinstance(found, str):
            earlier, kept = kept, kept.plus(found.entry._replace(claimed_by="Ann"))
            assert outcome(class_number, book, earlier) == found
            fitted += 1
    assert fitted > 5


def test_the_index_finds_a_word_by_its_end():
    entries = [ShelfEntry("QA1", heading) for heading in ("Li, Wei", "Lima, Al", "Ali, Li\nLi", "Wei, Bo")]
    index = HeadingIndex.of(entries)
    assert [index.with_word(word) for word in ("li", "bo", "zed", "")] == [entries[::2], entries[3:], [], entries]

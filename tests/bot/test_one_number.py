"""Whichever command is asked, one book gets one number, and no text in any option is an internal error."""

from random import Random

import pytest

from bot.commands import COMMANDS
from tests.bot.test_any_text import PIECES
from tests.shared import rounds

SUBJECTS = {
    "QA76": [""],
    "HF5386": [""],
    "PS3563": [""],
    "PZ7": [""],
    "ML410": ["Beethoven", "Zorbel, Anna", "Zorbel, Otto", "Beethoven, Ludwig von"],
    "F869": ["Fresno (Calif.)", "San Arlo (Calif.)", "San Arlo Hills (Calif.)", "San Jose (Calif.) -- History"],
    "HQ1236.5": ["Kenya", "Uganda", "Ceylon"],
    "QA76.73": ["Java", "C", "C++", "Zorbic"],
    "QA76.73.J38": [""],
    "PR4034.P7": [""],
}
AUTHORS = ["Mace, Gus", "Mac, Flo", "Morrison, Toni", "Moss Museum", "Austen, Jane", ""]
TITLES = [
    "Pride and prejudice",
    "Tools in C",
    "Tools in C++",
    "Tools in C (2nd ed.)",
    "Tools in C. French",
    "The 10 tools",
]
HEADER = ("class", "author", "title", "year", "subject", "volume")


@pytest.mark.parametrize("seed", range(rounds(3)))
async def test_fit_claim_and_batch_give_one_book_the_same_number(chat, seed):
    random, books = Random(seed), []
    for name in random.choices(random.sample(sorted(SUBJECTS), 5), k=rounds(50)):
        book = random.choice(AUTHORS), random.choice(TITLES), random.choice(["2019", "c2020"])
        books.append((name, *book, random.choice(SUBJECTS[name]), random.choice(["", "", "", "v.1", "v.2"])))
    books = list(dict.fromkeys(books))
    by_cart = chat.by(server_id=2)
    for each in (chat, by_cart):
        await each.ok("/snapshot sample")
    claimed = []
    for name, author, title, year, about, volume in books:
        book = {"entry": author, "title": title} if author else {"entry": title}
        book |= {"class": name, "year": year, "about": about, "volume": volume}
        fitted, claim = await chat("fit", **book), await chat("claim", **book)
        if "You claimed this" not in claim["text"]:
            assert fitted.get("call_number") == claim.get("call_number"), book
        claimed.append(claim.get("call_number"))
    cart = await by_cart.ok("batch", file=chat.write(books, "cart.csv", HEADER), claim=True)
    assert list(zip(books, cart["call_numbers"], strict=True)) == list(zip(books, claimed, strict=True))
    assert sum(map(bool, claimed)) > len(books) / 2


CLASSES = ["QA76", "ML410", "ML410.B4", "PS3563", "PS3563.O8749", "PZ7", "HQ1236.5", "F129", "G3804", "M1001", "CS71"]
ODD = [*PIECES, "-", "--", "()", "(N.Y.)", "none", "Чайковский", " (2nd ed.)", "C++", "v.", "c.2", ", ", "?", "ʻ"]


@pytest.mark.parametrize("name", ["fit", "claim", "check"])
async def test_no_text_in_any_one_option_goes_wrong(sample_chat, name):
    """The other options are sound, so that each odd text reaches the rule that reads it."""
    random = Random(name)
    for option in (option for option in COMMANDS[name].options if option.type is str):
        for class_number in random.choices(CLASSES, k=rounds(24)):
            options = {"class": class_number, "entry": "Morrison, Toni", "title": "Jazz", "year": "2001"}
            options |= random.choice([{}, {}, {"about": "Kenya"}, {"translation": "French"}, {"volume": "2"}])
            options |= {"cutter": random.choice([".M67", ".J39", ".M67 2001"])} if name == "check" else {}
            options[option.name] = "".join(random.choices(ODD, k=random.randint(1, 3)))
            assert (await sample_chat(name, **options))["text"]

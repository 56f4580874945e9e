"""Three people press whatever they last saw, through delays and a restart."""

import asyncio
from collections import Counter
from random import Random

import pytest

from tests.bot.colleagues import ANN, BO, CY
from tests.bot.library import number_in
from tests.channel import components_in, controls_of, text_of
from tests.shared import slow

BOOKS = [
    ("QA76", "Schneider, Al", "Bees"),
    ("QA76", "Schmidt, Bo", "Ants"),
    ("QA76", "Ann Schmitz", "Moths"),
    ("ML410", "Dunn, Al", "Quartets"),
    ("QA76.73", "Lee, Cy", "Programs"),
]
SLIPS = ({"year": "n.d."}, {"class": "823.9"})


class Walker:
    def __init__(self, team, user, random):
        self.team, self.user, self.random = team, user, random
        self.seen, self.forms = [], []

    async def step(self):
        random, discord = self.random, self.team.discord
        if random.random() < 0.6:
            self.seen = [message for message in self.team.channel.seen_by(self.user) if controls_of(message)][-3:]
        if self.forms and random.random() < 0.6:
            return await self._submit(*self.forms.pop(0))
        if not self.seen or random.random() < 0.12:
            return await self._type()
        message = random.choice(self.seen)
        label, control = random.choice([pair for pair in controls_of(message).items() if pair[0] != "Note the cutter"])
        choice = random.choice(control["options"][:2])["value"] if "options" in control else None
        replies = await discord.press(message, label, self.user, choice, roles=[])
        await discord.until(lambda: not replies.empty())
        if "title" in (form := replies._queue[0][1].get("data", {})):
            self.forms.append((form, message))
        return replies

    async def _type(self):
        name, entry, title = self.random.choice(BOOKS)
        if self.random.random() < 0.2:
            return await self.team.discord.type("batch", user=self.user, file=self.team.path.with_name("cart.csv"))
        # A /claim that is typed whole may take a colleague's book on purpose, so each is for a new one.
        command = self.random.choice(("fit", "fit", "claim"))
        title += f" {self.random.randrange(10**6)} ways" * (command == "claim")
        return await self.team.discord.type(
            command, user=self.user, entry=entry, title=title, year="2001", **{"class": name}
        )

    async def _submit(self, form, message):
        name, entry, title = self.random.choice(BOOKS)
        typed = {"class": name, "entry": entry, "title": title, "year": "2001", "about": "Chopin"}
        typed |= self.random.choice(SLIPS) if self.random.random() < 0.25 else {}
        boxes = [part["custom_id"] for part in components_in(form) if part["type"] == 4]
        return await self.team.discord.submit(form, message, self.user, **{box: typed.get(box, "") for box in boxes})

    async def walk(self, steps):
        answers = []
        for _ in range(steps):
            answers.append(await self.step())
            await asyncio.sleep(self.random.random() * 0.08)
        await self.team.discord.until(lambda: all(not queue.empty() for queue in answers))


def is_claimed(message):
    return text_of(message).startswith("**Claimed by")


@pytest.mark.parametrize("seed", range(6))
@slow
async def test_every_message_tells_the_truth_about_its_claim(team, seed):
    random = Random(seed)
    rows = "".join(f'{name},"{entry}",{title},2001\n' for name, entry, title in BOOKS[:3])
    team.path.with_name("cart.csv").write_text("class,author,title,year\n" + rows)
    team.discord.delay = lambda: random.random() * 0.15 * random.randrange(2)
    walkers = [Walker(team, user, Random(f"{seed} {user}")) for user in (ANN, BO, CY)]
    taken_off, edit = [], team.channel.edit

    def watched(key, payload):
        before, after = team.channel.messages[key], edit(key, payload)
        # A number may be claimed again at once, so a release is known by its own words.
        is_gone = not is_claimed(after) and "eleased" not in text_of(after)
        if is_gone and "Release" in controls_of(before):
            taken_off.append((text_of(before), text_of(after)))
        return after

    team.channel.edit = watched
    for _ in range(2):
        await asyncio.gather(*(walker.walk(22) for walker in walkers))
        await team.discord.until(lambda: not team.bot._answering)
        claims = team.claims()
        # The same book in another class, under another subject, or as a further copy, is claimed on purpose.
        books = Counter((number.split()[0], *book) for number, _, *book, request in claims if '"form"' not in request)
        assert max(books.values(), default=1) == 1, claims
        assert len({claim[0] for claim in claims}) == len(claims)
        for message in team.channel.messages.values():
            if "Release" in controls_of(message):
                claimant = int(text_of(message).partition("member")[2][:2])
                assert (number_in(text_of(message)), claimant) in [claim[:2] for claim in claims]
        await team.restart()
    assert (taken_off, len(team.channel.edits) > 10) == ([], True)

"""Fifty members in ten servers fit and claim through the real process while it imports a million rows."""

import asyncio
import gzip
import re
import shutil
import signal
import time
from random import Random

from tests.channel import text_of
from tests.loopback import LoopbackDiscord

# Runs inside the bot's process: a timer that notes how late the event loop lets it run.
WATCH_THE_LOOP = """
import asyncio, atexit, time
from bot.discord_app.client import Cutterbot
worst, ready = [0.0], Cutterbot.on_ready
def tick(due):
    worst[0] = max(worst[0], time.perf_counter() - due)
    asyncio.get_running_loop().call_later(0.005, tick, time.perf_counter() + 0.005)
async def on_ready(self):
    await ready(self)
    tick(time.perf_counter())
Cutterbot.on_ready = on_ready
atexit.register(lambda: print(f"held {worst[0]}"))
"""


async def under_load(folder, large, small, records):
    """Returns the waits for each first response, how many replies were lost, and the longest hold of the loop."""
    with large.open("rb") as plain, gzip.open(packed := large.with_suffix(".csv.gz"), "wb", 1) as zipped:
        shutil.copyfileobj(plain, zipped)
    waits, lost = [], []
    async with (
        LoopbackDiscord(range(1, 11)).serving() as discord,
        discord.program(folder, prelude=WATCH_THE_LOOP, CUTTERBOT_DB="load.db") as bot,
    ):
        await discord.greetings.get()
        for server in range(1, 11):
            assert "Imported" in await discord.ask("snapshot import", server=server, file=small)

        async def member(user):
            random = Random(user)
            while not importing.done():
                await asyncio.sleep(random.uniform(0, 2))
                book, sent = random.choice(records[:10_000]), time.perf_counter()
                options = {
                    "class": book["class"],
                    "entry": random.choice(records)["author"][:200] or "Lee, Al",
                    "title": book["title"][:200],
                }
                replies = await discord.type(
                    random.choice(("fit", "claim")), server=1 + user % 10, user=100 + user, **options
                )
                try:
                    answered, payload = await asyncio.wait_for(replies.get(), 60)
                    waits.append(answered - sent)
                    content = text_of(payload.get("data", {})) or text_of(await discord.answer_in(replies))
                    if re.search("went wrong|holding the database", content):
                        lost.append(content)
                except TimeoutError:
                    lost.append(options)

        async def import_it():
            replies = await discord.type("snapshot import", file=packed)
            while not (content := (await replies.get())[1].get("content", "Importing")).startswith("Imported"):
                assert content.startswith("Importing"), content

        importing = asyncio.create_task(import_it())
        await asyncio.gather(importing, *map(member, range(50)))
        bot.send_signal(signal.SIGTERM)
        output, _ = await bot.communicate()
    return waits, len(lost), float(re.search(rb"held (\S+)", output)[1])

"""Three colleagues in one channel of the Discord on the loopback interface, with the real bot."""

import asyncio
import sqlite3
from contextlib import asynccontextmanager, closing

import discord
import yarl

from bot.discord_app.client import Cutterbot
from tests.channel import text_of
from tests.loopback import TOKEN

ANN, BO, CY = 21, 22, 23


class Colleagues:
    """Each act returns once the bot has finished with it, unless it is given to `at_once`."""

    def __init__(self, loopback, path):
        self.discord, self.channel, self.path = loopback, loopback.channel, path

    async def start(self):
        self.bot = Cutterbot(self.path)
        await self.bot.login(TOKEN)
        self._connection = asyncio.create_task(self.bot.connect())
        await asyncio.wait_for(self.discord.greetings.get(), 60)

    async def stop(self):
        await self.bot.close()
        await asyncio.gather(self._connection, return_exceptions=True)

    async def restart(self):
        await self.stop()
        await self.start()

    async def at_once(self, *acts):
        """What each person was last sent: a message or a form."""
        queues = await asyncio.gather(*acts)
        await self.discord.until(lambda: all(not queue.empty() for queue in queues) and not self.bot._answering)
        sent = [[queue.get_nowait()[1] for _ in range(queue.qsize())] for queue in queues]
        return [payloads[-1].get("data") or payloads[-1] for payloads in sent]

    async def do(self, act):
        return (await self.at_once(act))[0]

    async def type(self, user, command, first=None, **options):
        """The newest message that the person then sees."""
        await self.do(self.discord.type(command, user=user, **({"class": first} if first else {}), **options))
        return self.channel.seen_by(user)[-1]

    async def press(self, user, message, label, **more):
        return await self.do(self.discord.press(message, label, user, **more))

    async def edit(self, user, message, label="Edit", **changes):
        return await self.do(self.discord.submit(await self.press(user, message, label), message, user, **changes))

    def now(self, message):
        return self.channel.messages[int(message["id"])]

    def public(self):
        return [text_of(message) for message in self.channel.seen_by()]

    def claims(self):
        with closing(sqlite3.connect(self.path)) as database:
            return database.execute(
                "SELECT call_number, user_id, author, title, request FROM claims ORDER BY id"
            ).fetchall()


@asynccontextmanager
async def colleagues(loopback, path, monkeypatch):
    monkeypatch.setattr(discord.http.Route, "BASE", f"http://{loopback.address}/api")
    gateway = yarl.URL(f"ws://{loopback.address}/gateway")
    monkeypatch.setattr(discord.gateway.DiscordWebSocket, "DEFAULT_GATEWAY", gateway)
    made = Colleagues(loopback, path)
    await made.start()
    try:
        yield made
    finally:
        await made.stop()

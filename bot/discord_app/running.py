"""Start and stop the bot as a process."""

import asyncio
import signal
import sys
from pathlib import Path

import aiohttp
import discord

from bot.discord_app.client import Cutterbot, invite_link
from bot.memory import calm_the_collector
from storage import upkeep

# A restart cannot mend a wrong token, and Discord resets a token after too many. This tells systemd to stay down.
WRONG_SETUP = 78
_WRONG_TOKEN = (
    "Discord did not accept DISCORD_TOKEN: reset the token on the developer portal's Bot page and copy the new one."
)
_UNREACHABLE = "Discord could not be reached: check this computer's internet connection and firewall."
_NETWORK_ERRORS = (aiohttp.ClientError, OSError, discord.GatewayNotFound, discord.DiscordServerError)

discord.VoiceClient.warn_nacl = discord.VoiceClient.warn_dave = False  # The bot has no use for voice.


def serve(token: str, database: Path) -> int:
    """Run until SIGINT or SIGTERM. discord.py reconnects by itself when the gateway drops."""
    upkeep.prepare(database)
    if not (token.isascii() and token.isprintable()):
        return _failed(_WRONG_TOKEN, WRONG_SETUP)
    try:
        asyncio.run(_serve(token, database))
    except discord.LoginFailure:
        return _failed(_WRONG_TOKEN, WRONG_SETUP)
    except discord.ConnectionClosed as error:
        wrong_token = error.code == 4004
        return (
            _failed(_WRONG_TOKEN, WRONG_SETUP)
            if wrong_token
            else _failed(f"Discord closed the connection ({error.code}).", 1)
        )
    except _NETWORK_ERRORS:
        return _failed(_UNREACHABLE, 1)
    except discord.HTTPException as error:
        return _failed(
            f"Discord refused to set up the commands; check the portal's Installation page. It said: {error.text}",
            WRONG_SETUP,
        )
    return 0


def _failed(sentence: str, status: int) -> int:
    print(sentence, file=sys.stderr)
    return status


async def _serve(token: str, database: Path) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):  # add_signal_handler does not exist on Windows.
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    client = Cutterbot(database)
    calm_the_collector()
    running, stopping = asyncio.create_task(client.start(token)), asyncio.create_task(stop.wait())
    try:
        await asyncio.wait([running, stopping], return_when=asyncio.FIRST_COMPLETED)
        if running.done():
            running.result()
    finally:
        await client.close()
        for task in (running, stopping):
            task.cancel()
        await asyncio.gather(running, stopping, return_exceptions=True)


async def try_token(token: str) -> list[tuple[bool, str]]:
    """For the health check: log in without connecting to the gateway."""
    async with discord.Client(intents=discord.Intents.none()) as client:
        try:
            await client.login(token)
            joined = [server async for server in client.fetch_guilds(limit=200)]
        except discord.LoginFailure:
            return [(False, _WRONG_TOKEN)]
        except (*_NETWORK_ERRORS, discord.HTTPException):
            return [(False, _UNREACHABLE)]
        assert client.application_id
        invited = (
            f"It is in {len(joined)} servers."
            if joined
            else f"It is in no server yet. Open {invite_link(client.application_id)}"
        )
        return [(True, f"Discord accepts the token, for {client.user}."), (bool(joined), invited)]

"""Start and stop the bot as a process."""

import asyncio
import logging
import signal
from collections.abc import Collection
from http import HTTPStatus
from pathlib import Path

import aiohttp
import discord

from bot.discord_app.client import OPEN_TO_ALL, Cutterbot, invite_link
from bot.doctor import Finding
from bot.logs import announce
from bot.memory import calm_the_collector
from storage import upkeep

# A restart cannot mend a wrong token, and Discord resets a token after too many. This tells systemd to stay down.
WRONG_SETUP = 78
_WRONG_TOKEN = (
    "Discord did not accept DISCORD_TOKEN: reset the token on the developer portal's Bot page and copy the new one."
)
_UNREACHABLE = "Discord could not be reached: check this computer's internet connection and firewall."
_BUSY = "Discord is turning away requests from this address for now. Try again in a few minutes."
# The close codes after which Discord says not to reconnect.
_FINAL = {
    4004: _WRONG_TOKEN,
    4010: "Discord refused the bot's shard (4010). Install the newest Cutterbot.",
    4011: "The bot is in more servers than one connection can serve (4011). Turn off Public Bot, and leave some.",
    4012: "Discord no longer has the version of its service that the bot uses (4012). Install the newest Cutterbot.",
    4013: "Discord did not know the bot's intents (4013). Install the newest Cutterbot.",
    4014: "Discord did not allow the bot's intents (4014). Check the developer portal's Bot page.",
}
_NETWORK_ERRORS = (aiohttp.ClientError, OSError, discord.GatewayNotFound, discord.DiscordServerError)

discord.VoiceClient.warn_nacl = discord.VoiceClient.warn_dave = False  # The bot has no use for voice.


def _without_traceback(record: logging.LogRecord) -> bool:
    """discord.py logs a traceback whenever the network fails it, though nothing is wrong with the program."""
    if record.exc_info and isinstance(error := record.exc_info[1], (*_NETWORK_ERRORS, discord.ConnectionClosed)):
        record.msg, record.args, record.exc_info = "The connection to Discord failed: %r", (error,), None
    return True


def serve(token: str, database: Path, served: Collection[int] = ()) -> int:
    """Run until SIGINT or SIGTERM. discord.py reconnects by itself when the gateway drops."""
    upkeep.prepare(database)
    if not (token.isascii() and token.isprintable()):
        return _failed(_WRONG_TOKEN, WRONG_SETUP)
    logging.getLogger("discord.client").addFilter(_without_traceback)
    try:
        asyncio.run(_serve(token, database, served))
    except discord.LoginFailure:
        return _failed(_WRONG_TOKEN, WRONG_SETUP)
    except discord.ConnectionClosed as error:
        if error.code in _FINAL:
            return _failed(_FINAL[error.code], WRONG_SETUP)
        return _failed(f"Discord closed the connection ({error.code}).", 1)
    except discord.PrivilegedIntentsRequired:
        return _failed(_FINAL[4014], WRONG_SETUP)
    except _NETWORK_ERRORS:
        return _failed(_UNREACHABLE, 1)
    except discord.HTTPException as error:
        if error.status == HTTPStatus.TOO_MANY_REQUESTS:
            return _failed(_BUSY, 1)
        return _failed(
            f"Discord refused to set up the commands; check the portal's Installation page. It said: {error.text}",
            WRONG_SETUP,
        )
    return 0


def _failed(sentence: str, status: int) -> int:
    announce(sentence)
    return status


async def _start(client: Cutterbot, token: str) -> None:
    await client.login(token)
    try:
        await client.connect()
    except AttributeError as error:
        # When its very first connection fails, discord.py 2.7 tries to resume a session that it never had.
        if client.ws is None:
            raise discord.GatewayNotFound from error
        raise


async def _serve(token: str, database: Path, served: Collection[int]) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):  # add_signal_handler does not exist on Windows.
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    client = Cutterbot(database, served)
    calm_the_collector()
    running, stopping = asyncio.create_task(_start(client, token)), asyncio.create_task(stop.wait())
    try:
        await asyncio.wait([running, stopping], return_when=asyncio.FIRST_COMPLETED)
        if running.done():
            running.result()
    finally:
        await client.close()
        for task in (running, stopping):
            task.cancel()
        await asyncio.gather(running, stopping, return_exceptions=True)


async def try_token(token: str, served: Collection[int] = ()) -> list[Finding]:
    """For the health check: log in without connecting to the gateway."""
    async with discord.Client(intents=discord.Intents.none()) as client:
        try:
            await client.login(token)
            joined = [server async for server in client.fetch_guilds(limit=200)]
        except discord.LoginFailure:
            return [(False, _WRONG_TOKEN)]
        except discord.HTTPException as error:
            return [(False, _BUSY if error.status == HTTPStatus.TOO_MANY_REQUESTS else _UNREACHABLE)]
        except _NETWORK_ERRORS:
            return [(False, _UNREACHABLE)]
        assert client.application and client.application_id
        invited = (
            f"It is in {len(joined)} servers."
            if joined
            else f"It is in no server yet. Open {invite_link(client.application_id)}"
        )
        findings: list[Finding] = [(True, f"Discord accepts the token, for {client.user}."), (bool(joined), invited)]
        if client.application.bot_public and not served:
            findings.append((None, OPEN_TO_ALL))
        if served and joined and not any(server.id in served for server in joined):
            ids = ", ".join(str(server.id) for server in joined[:5])
            findings.append((False, f"CUTTERBOT_SERVERS names none of the servers that the bot is in: {ids}."))
        return findings

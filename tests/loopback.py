"""A small Discord on the loopback interface, for running the real process against."""

import asyncio
import itertools
import json
import sys
import time
from collections import defaultdict
from contextlib import asynccontextmanager
from datetime import UTC, datetime

from aiohttp import web
from discord.utils import time_snowflake

from tests.channel import BOT, DIRECT, Channel, RefusedError, Token, components_in, controls_of, text_of
from tests.process import environment

TOKEN = "loopback.only.token-0123456789"
OWNER = 19
_TYPES = {str: 3, int: 4, bool: 5}
# The program itself, with discord.py's two addresses pointed here first.
LAUNCHER = """
import sys, discord, yarl
address = sys.argv.pop(1)
discord.http.Route.BASE = f"http://{address}/api"
discord.gateway.DiscordWebSocket.DEFAULT_GATEWAY = yarl.URL(f"ws://{address}/gateway")
{prelude}
from bot.cli import main
sys.exit(main())
"""


def as_json(value, status=200):
    # discord.py wants this exact content type, with no charset.
    return web.Response(body=json.dumps(value).encode(), status=status, headers={"content-type": "application/json"})


class LoopbackDiscord:
    def __init__(self, servers=(1,)):
        self.servers, self.address, self.socket = servers, "", None
        self.greetings = asyncio.Queue()
        # For each interaction's token, what the bot sent and when.
        self.replies = defaultdict(asyncio.Queue)
        # What the bot sent to a channel or a person, without a token.
        self.posts = asyncio.Queue()
        # Whom it opened a direct message with.
        self.messaged = []
        self.files, self.commands = {}, []
        self.is_public, self.names = False, {}
        # Ways to go wrong. `drops` is given each reply, and says whether to hang up on it.
        self.drops = lambda payload: False
        self.login_status = self.gateway_status = self.close_code = None
        self.seconds_for_a_file = 0
        self.channel = Channel()
        # Gives the seconds that a request or an event is on its way.
        self.delay = lambda: 0
        # The reason for each request that was refused.
        self.refused = []
        self.under_way, self.last_heard = 0, 0
        self._numbers = itertools.count(1)

    async def _api(self, request):
        path = request.match_info["path"].split("/")
        if path[0] in ("interactions", "webhooks", "channels"):
            self.under_way += 1
            try:
                return await self._about_a_message(request, path)
            finally:
                self.under_way, self.last_heard = self.under_way - 1, time.perf_counter()
        if self.login_status:
            return web.Response(status=self.login_status, text="Try again later")
        if path == ["users", "@me", "channels"]:
            self.messaged.append(int((await request.json())["recipient_id"]))
            return as_json({"id": str(DIRECT), "type": 1, "recipients": [BOT]})
        if request.headers.get("Authorization") != f"Bot {TOKEN}":
            return as_json({"message": "401: Unauthorized", "code": 0}, 401)
        if path[-1] == "commands":
            if request.method == "PUT":
                self.commands = [
                    {"description": ""} | command | {"id": str(n), "application_id": "900"}
                    for n, command in enumerate(await request.json(), 1)
                ]
            return as_json(self.commands)
        application = {
            "id": "900",
            "name": "Cutterbot",
            "description": "",
            "icon": None,
            "bot_public": self.is_public,
            "owner": BOT | {"id": str(OWNER), "username": "owner", "bot": False},
        }
        application |= {"bot_require_code_grant": False, "verify_key": ""}
        return as_json([] if path[-1] == "guilds" else BOT if path[0] == "users" else application)

    async def _about_a_message(self, request, path):
        if request.method == "DELETE":
            self.channel.messages.pop(self.channel.tokens[path[2]].original, None)
            return web.Response(status=204)
        is_json = request.content_type == "application/json"
        payload = await request.json() if is_json else json.loads((await request.post())["payload_json"])
        if self.drops(payload):
            request.transport.abort()
            return web.Response()
        await asyncio.sleep(self.delay())
        try:
            answer = self._applied(request.method, path, payload)
        except RefusedError as error:
            self.refused.append(str(error))
            return as_json({"message": str(error), "code": error.code}, error.status)
        if path[0] != "channels":
            self.replies[path[2]].put_nowait((time.perf_counter(), payload))
        elif request.method == "POST":
            self.posts.put_nowait((int(path[1]), payload))
        await asyncio.sleep(self.delay())
        return as_json(answer)

    def _applied(self, method, path, payload):
        channel = self.channel
        if path[0] == "channels":
            is_new = method == "POST"
            return channel.post(payload, channel=int(path[1])) if is_new else channel.edit_as_bot(int(path[3]), payload)
        token = channel.tokens[path[2]]
        if path[0] == "interactions":
            message_id = channel.respond(token, payload)
            return {"interaction": {"id": path[1], "type": 2, "response_message_id": message_id or None}}
        return channel.follow_up(token, payload) if method == "POST" else channel.edit(token.original, payload)

    async def _file(self, request):
        await asyncio.sleep(self.seconds_for_a_file)
        return web.FileResponse(self.files[request.match_info["name"]])

    async def _gateway(self, request):
        if self.gateway_status:
            return web.Response(status=self.gateway_status)
        self.socket = socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"op": 10, "d": {"heartbeat_interval": 45_000}})
        async for message in socket:
            operation = json.loads(message.data)["op"]
            if operation == 1:
                await socket.send_json({"op": 11})
            elif operation == 2 and self.close_code:
                await socket.close(code=self.close_code)
            elif operation == 2:
                ready = {"user": BOT, "session_id": "s", "resume_gateway_url": f"ws://{self.address}/gateway"}
                servers = [{"id": str(server), "unavailable": True} for server in self.servers]
                await self._dispatch("READY", ready | {"guilds": servers, "application": {"id": "900", "flags": 0}})
                self.greetings.put_nowait("identify")
            elif operation == 6:
                await self._dispatch("RESUMED", {})
                self.greetings.put_nowait("resume")
        return socket

    async def _dispatch(self, event, data):
        await self.socket.send_json({"op": 0, "t": event, "s": next(self._numbers), "d": data})

    async def type(self, command, server=1, user=20, file=None, roles=None, **options):
        """Send a slash command: a manager's, unless `roles` are given. Returns the queue of what the bot answers."""
        given = [{"name": name, "type": _TYPES[type(value)], "value": value} for name, value in options.items()]
        data = {"id": "1", "type": 1}
        if file:
            data["resolved"] = {"attachments": {"3": self.attached(file)}}
            given.append({"name": "file", "type": 11, "value": "3"})
        name, _, subcommand = command.partition(" ")
        data |= {"name": name, "options": [{"name": subcommand, "type": 1, "options": given}] if subcommand else given}
        return await self.interact(2, data, server, user, roles)

    async def interact(self, kind, data, server=1, user=20, roles=None, **more):
        number = time_snowflake(datetime.now(UTC)) + next(self._numbers)
        self.channel.tokens[f"t{number}"] = Token(user, int(more.get("message", {}).get("id", 0)), kind == 5)
        person = BOT | {"id": str(user), "username": self.names.get(user, f"member{user}"), "bot": False}
        member = {"user": person, "roles": [str(role) for role in roles or ()], "joined_at": None, "flags": 0}
        member["permissions"] = "32" if roles is None else "0"
        interaction = {"id": str(number), "application_id": "900", "type": kind, "token": f"t{number}", "version": 1}
        interaction |= {"guild_id": str(server), "channel": {"id": "7", "type": 0, "name": "cataloging", "position": 0}}
        interaction |= {"member": member, "data": data, "attachment_size_limit": 10 * 2**20}
        await asyncio.sleep(self.delay())
        await self._dispatch("INTERACTION_CREATE", interaction | more)
        return self.replies[f"t{number}"]

    async def press(self, message, label, user=20, choice=None, **more):
        """Press a button or choose from a menu, on a message as the person last saw it."""
        control = controls_of(message)[label]
        data = {"custom_id": control["custom_id"], "component_type": control["type"]}
        return await self.interact(
            3, data | ({"values": [choice]} if choice else {}), user=user, message=message, **more
        )

    async def submit(self, form, message=None, user=20, **changes):
        """Send a form back. `message` is the one whose button opened it."""
        boxes = [part for part in components_in(form) if part["type"] == 4]
        typed = {box["custom_id"]: box.get("value", "") for box in boxes} | changes
        parts = [
            {"type": 18, "component": {"type": 4, "custom_id": name, "value": text}} for name, text in typed.items()
        ]
        data = {"custom_id": form["custom_id"], "components": parts}
        return await self.interact(5, data, user=user, **({"message": message} if message else {}))

    async def choose_message(self, user=20, file=None, **message):
        """Use Shelflist this on a colleague's message."""
        chosen = self.channel.post({}, channel=DIRECT) | message
        chosen |= {"attachments": [self.attached(file)]} if file else {}
        data = {"id": "1", "type": 3, "name": "Shelflist this", "target_id": chosen["id"]}
        return await self.interact(2, data | {"resolved": {"messages": {chosen["id"]: chosen}}}, user=user)

    def attached(self, file):
        self.files[file.name] = file
        url = f"http://{self.address}/files/{file.name}"
        return {"id": "3", "filename": file.name, "size": file.stat().st_size, "url": url, "proxy_url": url}

    async def until(self, condition):
        async with asyncio.timeout(60):
            while not (found := condition()):
                await asyncio.sleep(0.01)
        return found

    @staticmethod
    async def answer_in(replies):
        """The message or form that the bot answers with, deferred or not."""
        while True:
            _, payload = await asyncio.wait_for(replies.get(), 60)
            message = payload.get("data") or payload
            if "title" in message or (
                text_of(message) and not text_of(message).startswith(("Importing", "Waiting", "Not done"))
            ):
                return message

    async def ask(self, command, **options):
        """The text of the bot's reply."""
        return text_of(await self.answer_in(await self.type(command, **options)))

    @asynccontextmanager
    async def serving(self):
        application = web.Application(client_max_size=2**26)
        application.add_routes(
            [
                web.route("*", "/api/{path:.*}", self._api),
                web.get("/gateway", self._gateway),
                web.get("/files/{name}", self._file),
            ]
        )
        runner = web.AppRunner(application, shutdown_timeout=1)
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        self.address = f"127.0.0.1:{runner.addresses[0][1]}"
        try:
            yield self
        finally:
            await runner.cleanup()

    @asynccontextmanager
    async def program(self, folder, *arguments, token=TOKEN, prelude="", **variables):
        pipe = asyncio.subprocess.PIPE
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-c", LAUNCHER.replace("{prelude}", prelude), self.address, *arguments),
            cwd=folder, env=environment(DISCORD_TOKEN=token, **variables), stdout=pipe, stderr=pipe, limit=2**24,
        )  # fmt: skip
        try:
            yield process
        finally:
            if process.returncode is None:
                process.kill()
                await process.communicate()

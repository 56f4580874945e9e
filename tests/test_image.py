"""The Dockerfile and compose.yaml. With COMPOSE="docker compose", on Linux, the image is built and its bot is used."""

import asyncio
import json
import os
import re
import secrets
import shlex
import shutil
import subprocess
import tomllib

import pytest

from tests.loopback import LAUNCHER, TOKEN, LoopbackDiscord
from tests.shared import ROOT

COMPOSE = shlex.split(os.environ.get("COMPOSE", ""))


def test_an_image_takes_all_that_the_wheel_needs_and_nothing_else():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    first, *rest = re.findall(r"^[^#\n].*", (ROOT / ".dockerignore").read_text("utf-8"), re.MULTILINE)
    let_in = {line.removeprefix("!") for line in rest if line.startswith("!")}
    assert (first, let_in) == ("*", {*packages, "pyproject.toml", project["project"]["readme"]})


@pytest.fixture
async def discord():
    async with LoopbackDiscord().serving() as served:
        yield served


@pytest.fixture
async def compose(discord, tmp_path):
    """Runs Compose on a copy of the checkout, under a name of its own, so that no real bot's volume is touched."""
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=shutil.ignore_patterns(".git", ".venv", ".env"))
    (checkout / ".env").write_text(f"DISCORD_TOKEN={TOKEN}\nCUTTERBOT_DB=/tmp/outside-the-volume.db\n")
    entrypoint = ["python", "-c", LAUNCHER.replace("{prelude}", ""), discord.address]
    on_loopback = {"entrypoint": entrypoint, "command": ["discord"], "network_mode": "host"}
    (checkout / "loopback.json").write_text(json.dumps({"services": {"cutterbot": on_loopback}}))
    program = [*COMPOSE, "-p", f"test{secrets.token_hex(4)}", "-f", "compose.yaml", "-f", "loopback.json"]

    async def run(*arguments):
        command = [*program, *arguments]
        return await asyncio.to_thread(subprocess.check_output, command, cwd=checkout, text=True, timeout=900)

    yield run
    await run("down", "--volumes", "--rmi", "local")


@pytest.mark.skipif(not COMPOSE, reason='builds an image; set COMPOSE="docker compose" to run it')
async def test_the_bot_runs_without_root_and_its_claims_outlast_the_container(discord, compose):
    async def start(*options):
        await compose("up", "--detach", *options)
        await asyncio.wait_for(discord.greetings.get(), 60)

    async def inside(*command):
        return await compose("exec", "-T", "cutterbot", *command)

    await start("--build")
    assert int(await inside("id", "-u")) != 0
    assert ".env" not in (await inside("ls", "-A", "/usr/src/cutterbot")).split()
    assert "Imported 198" in await discord.ask("snapshot sample")
    assert "Claimed" in await discord.ask("claim", **{"class": "QA76 Schneider"})
    async with asyncio.timeout(60):
        while "Last backup: 2" not in await discord.ask("shelf status"):
            await asyncio.sleep(0.5)
    assert "cutterbot.db.daily-" in await inside("ls", "/data/backups")
    await inside("cutterbot", "backup", "backups/mine.backup")
    assert "Claimed" in await discord.ask("claim", **{"class": "QA76 Zimmer"})

    await compose("down")
    await start()
    assert (await discord.ask("claims list")).startswith("2 open claims")

    await compose("stop")
    assert "Restored" in await compose("run", "--rm", "-T", "cutterbot", "restore", "backups/mine.backup")
    await compose("start")
    await asyncio.wait_for(discord.greetings.get(), 60)
    assert (await discord.ask("claims list")).startswith("1 open claim")

"""Try an installed Cutterbot, in a terminal and in Discord on the loopback interface: python -m tests.smoke BIN."""

import asyncio
import os
import pty
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.loopback import LAUNCHER, TOKEN, LoopbackDiscord
from tests.process import environment

TYPED = {
    "/cutter Schneider": r"^\.S36 ",
    "/snapshot sample": "^Imported 198",
    '/fit QA76 "Qijun"': r"^QA76 \.Q255 ",
    "/table": "^Wrote .*png",
    "/practice topic:dates": "^Practice",
    "/sanborn Schneider": "^S35",
    "/batch cart.csv": "^Wrote .*xlsx",
    "/snapshot import call-numbers.xlsx": "^Imported 1 entry",
}
# The installed program, and not this checkout.
INSTALLED = environment(PYTHONPATH="", TERM="xterm")


def in_a_pipe(program, folder):
    (folder / "cart.csv").write_text('class,author,title,year\nQA76,"Lee, Al",Ants,2001\n')
    typed = "\n".join(TYPED)
    said = subprocess.check_output([program], input=typed, cwd=folder, env=INSTALLED, text=True, timeout=120)
    for line, expected in TYPED.items():
        assert re.search(expected, said, re.MULTILINE), f"{line} failed:\n{said}"
    subprocess.run([program, "backup"], cwd=folder, env=INSTALLED, check=True, capture_output=True)


def at_a_prompt(program, folder):
    ours, theirs = pty.openpty()
    with subprocess.Popen([program, "chat"], stdin=theirs, stdout=theirs, cwd=folder, env=INSTALLED) as process:
        os.close(theirs)
        try:
            for awaited, typed in ((b">", b"/cutter Schneider\r"), (b".S36", b"")):
                shown = b""
                while awaited not in shown:
                    shown += os.read(ours, 4096)
                os.write(ours, typed)
        finally:
            process.kill()


async def in_discord(python, folder):
    async with LoopbackDiscord().serving() as discord:
        launcher, variables = LAUNCHER.replace("{prelude}", ""), INSTALLED | {"DISCORD_TOKEN": TOKEN}
        command = [python, "-c", launcher, discord.address]
        with subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.DEVNULL) as process:
            try:
                await asyncio.wait_for(discord.greetings.get(), 60)
                assert "Claimed" in await discord.ask("claim", **{"class": "QA76 Schneider"})
            finally:
                process.kill()


if __name__ == "__main__":
    installed = Path(sys.argv[1]).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        in_a_pipe(installed / "cutterbot", Path(scratch))
        at_a_prompt(installed / "cutterbot", Path(scratch))
        asyncio.run(in_discord(installed / "python", Path(scratch)))

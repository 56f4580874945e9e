"""Draw what the real process sends to Discord. It needs Chromium or Chrome.

`python -m tests.drawing` remakes docs/fit.png. With a folder, it draws many replies there instead, at a phone's width
and at a desktop's.
"""

import argparse
import asyncio
import shutil
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageChops

from bot.typed import parse
from tests.drawing.page import page
from tests.loopback import LoopbackDiscord
from tests.shared import ROOT

PHONE, DESKTOP = 380, 900
FIT = '/fit QA76 "Lewis, Ann" title:"Small computers" year:2001'
COMMANDS = (
    FIT,
    '/fit QA76 "Ann Lewis" year:2019',
    '/fit ML410 "Dunn, Al" title:"The late quartets" year:2019',
    "/fit ML410",
    '/claim PS3563 "Morrison, Toni" title:Jazz year:1992',
    '/check "QA76 .Q27 2001" Qijun',
    '/check "HF5386 .Z99 2001" "Zyx, Al"',
    '/claim QA76.73.J38 "Quintero-Smith, Al" title:"Java in an hour" year:2019 volume:v.2',
    "/cutter Chertok",
    "/shelf show class:QA76 .Q",
    "/shelf find java",
    "/claims list",
    "/explain PS3563.O8749 B4518 1993b",
    "/class QA76.73",
    "/practice topic:fitting",
    "/snapshot erase",
    "/settings",
    "/help",
)


async def replies_to(commands, folder):
    async with LoopbackDiscord().serving() as discord, discord.program(folder):
        await asyncio.wait_for(discord.greetings.get(), 60)
        discord.names = {20: "Ann"}
        await discord.ask("snapshot sample")
        replies = {}
        for typed in commands:
            command, options = parse(typed)
            replies[typed] = await discord.answer_in(await discord.type(command.name, **options))
        return replies


def photograph(html, width, path, scratch, scale=1):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        raise SystemExit("Drawing needs Chromium or Chrome on the PATH.")
    (scratch / "page.html").write_text(html, "utf-8")
    # The page is our own, and Chromium's sandbox refuses to run as root. It is given no network.
    flags = ("--headless", "--no-sandbox", "--hide-scrollbars", "--host-resolver-rules=MAP * ~NOTFOUND")
    size = (f"--window-size={max(width, DESKTOP)},4000", f"--force-device-scale-factor={scale}")
    where = (f"--user-data-dir={scratch / 'profile'}", f"--screenshot={path}", (scratch / "page.html").as_uri())
    subprocess.run([browser, *flags, *size, *where], check=True, capture_output=True, timeout=120)
    with Image.open(path) as shot:
        picture = shot.convert("RGB")
    blank = Image.new("RGB", picture.size, picture.getpixel((1, 1)))
    *_, bottom = ImageChops.difference(picture, blank).getbbox()
    picture.crop((0, 0, width * scale, bottom + 14 * scale)).save(path, optimize=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.drawing", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    folder = parser.parse_args().folder
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        replies = asyncio.run(replies_to(COMMANDS if folder else [FIT], scratch))
        if folder is None:
            photograph(page(replies, PHONE), PHONE, ROOT / "docs/fit.png", scratch, scale=2)
            return
        folder.mkdir(parents=True, exist_ok=True)
        photograph(page(replies, PHONE), 4 * PHONE, folder.absolute() / "phone.png", scratch)
        photograph(page(replies, DESKTOP), 2 * DESKTOP, folder.absolute() / "desktop.png", scratch)


if __name__ == "__main__":
    main()

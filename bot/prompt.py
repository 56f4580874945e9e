"""The interactive prompt: history, and completion of commands and options."""

from collections.abc import Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory

from bot.commands import COMMANDS


class CommandCompleter(Completer):
    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        typed = document.text_before_cursor.lstrip()
        word = typed.rpartition(" ")[2]
        for command in COMMANDS.values():
            if not command.internal and f"/{command.name}".startswith("/" + typed.removeprefix("/")):
                yield Completion(f"/{command.name}", -len(typed), display_meta=command.help)
            if not typed.removeprefix("/").startswith(command.name + " "):
                continue
            for option in command.offered:
                choices = option.choices or ["true", "false"] * (option.type is bool)
                named = word.startswith(option.name + ":")
                for choice in [f'"{choice}"' if " " in choice else choice for choice in choices] if named else [""]:
                    if (whole := f"{option.name}:{choice}").startswith(word) and f" {option.name}:" not in typed[
                        : -len(word) or None
                    ]:
                        yield Completion(whole, -len(word), display_meta=option.help)
                if option.type is Path and word:
                    yield from PathCompleter().get_completions(Document(word.removeprefix("file:")), complete_event)


def prompted_lines(history: Path) -> Iterator[str]:
    session = PromptSession[str](
        "> ", history=FileHistory(history), completer=CommandCompleter(), complete_while_typing=False
    )
    print("Try /cutter Schneider, or /help. Tab completes; /quit leaves.\n")
    while True:
        try:
            # In a thread, so that its event loop does not displace the one that holds the database.
            yield session.prompt(in_thread=True)
        except EOFError:
            return

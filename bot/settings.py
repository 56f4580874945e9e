"""The program's settings, from the environment or a .env file in the current folder."""

import io
import re
from pathlib import Path

from dotenv import dotenv_values
from platformdirs import user_data_path
from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, DotEnvSettingsSource, PydanticBaseSettingsSource, SettingsConfigDict

_QUOTED_VALUE = re.compile(r"""^(\s*(?:export\s+)?\w+\s*=\s*["'])(.*)$""", re.MULTILINE)


def _keep_backslashes(line: re.Match[str]) -> str:
    """Between quotes a backslash would start an escape. A value in which all are doubled already stays."""
    opening, value = line.groups()
    has_single = "\\" in value.replace("\\\\", "")
    return opening + (value.replace("\\", "\\\\") if has_single else value)


class _EnvFile(DotEnvSettingsSource):
    """A .env file in which a quoted Windows path means what it says."""

    def _read_env_file(self, file_path: Path) -> dict[str, str | None]:
        text = _QUOTED_VALUE.sub(_keep_backslashes, file_path.read_text(self.env_file_encoding))
        return {name.lower(): value for name, value in dotenv_values(stream=io.StringIO(text)).items() if value}


class SettingError(ValueError):
    """A setting cannot be read. The message says how to write it."""


def server_ids(listed: str) -> frozenset[int]:
    """The value of CUTTERBOT_SERVERS. A slip is refused, since ignoring it could open the bot to every server."""
    ids = re.split(r"[\s,;]+", listed.strip(" ,;\t")) if listed.strip() else []
    if wrong := [text for text in ids if not re.fullmatch("[0-9]{1,19}", text)]:
        raise SettingError(
            f'CUTTERBOT_SERVERS has "{wrong[0][:40]}", which is not a server\'s id. Ids are all digits, with commas '
            "between. In Discord's Developer Mode, right-click a server to copy its id."
        )
    return frozenset(map(int, ids))


class Settings(BaseSettings):
    # Notepad may save .env with a byte-order mark.
    model_config = SettingsConfigDict(
        env_file=".env", env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    discord_token: SecretStr = SecretStr("")
    cutterbot_db: Path = Field(default_factory=lambda: user_data_path("cutterbot", appauthor=False) / "cutterbot.db")
    cutterbot_log: str = "INFO"
    cutterbot_practice: Path | None = None
    cutterbot_servers: str = ""

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        assert isinstance(dotenv_settings, DotEnvSettingsSource)
        return init_settings, env_settings, _EnvFile(settings_cls, dotenv_settings.env_file), file_secret_settings

    @property
    def token(self) -> str:
        return self.discord_token.get_secret_value().strip().removeprefix("Bot ")

    @property
    def practice(self) -> Path | None:
        """The practice file to use in place of the one that ships."""
        return self.cutterbot_practice.expanduser().absolute() if self.cutterbot_practice else None

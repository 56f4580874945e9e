"""The program's settings, from the environment or a .env file in the current folder."""

from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    # Notepad may save .env with a byte-order mark.
    model_config = SettingsConfigDict(
        env_file=".env", env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    discord_token: SecretStr = SecretStr("")
    cutterbot_db: Path = Field(default_factory=lambda: user_data_path("cutterbot", appauthor=False) / "cutterbot.db")
    cutterbot_log: str = "INFO"

    @property
    def token(self) -> str:
        return self.discord_token.get_secret_value().strip().removeprefix("Bot ")

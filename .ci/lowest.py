"""Print each direct dependency at the lowest version that pyproject.toml allows, as constraints for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in project["dependencies"]:
    bounded = re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", requirement)
    if bounded is None:
        raise SystemExit(f"{requirement} has no lower bound.")
    print(f"{bounded[1]}=={bounded[2]}")

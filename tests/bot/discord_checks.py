"""What the simulated Discord does not check: its OpenAPI description, and the limits on suggestions."""

import json
import re
from functools import cache

from jsonschema import Draft202012Validator

from tests.shared import SHARED


@cache
def _description():
    return json.loads((SHARED / "discord/openapi.json").read_text("utf-8"))


def check_payload(method, path, payload):
    """Validate one request against the description of its route."""
    described = _description()
    routes = [route for route in described["paths"] if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", route), path)]
    operation = described["paths"][min(routes, key=lambda route: route.count("{"))][method.lower()]
    schema = operation["requestBody"]["content"]["application/json"]["schema"]
    Draft202012Validator(schema | {"components": described["components"]}).validate(_with_string_ids(payload))


def _with_string_ids(value):
    """discord.py numbers attachments with integers, which Discord takes and its description does not."""
    if isinstance(value, list):
        return [_with_string_ids(item) for item in value]
    if isinstance(value, dict):
        return {
            name: str(item) if name == "id" and "filename" in value else _with_string_ids(item)
            for name, item in value.items()
        }
    return value

"""A message's payload as a web page that resembles Discord. The sizes are estimates, not Discord's own styles."""

import re
from html import escape

STYLE = """
body { margin: 0; background: #313338; color: #dbdee1; font: 15px/21px "Noto Sans", sans-serif; }
main { display: flex; flex-wrap: wrap; align-items: flex-start; }
article { box-sizing: border-box; padding: 12px 12px 14px 64px; position: relative; overflow-wrap: anywhere; }
article + article { outline: 1px solid #1e1f22; }
article::before { content: ".C8"; position: absolute; left: 12px; width: 40px; border-radius: 50%;
    background: #5865f2; color: white; font-size: 13px; line-height: 40px; text-align: center; }
header { color: white; font-weight: 600; }
small { display: block; color: #a3a8b0; font-size: 12px; line-height: 17px; }
code, pre { background: #2b2d31; border: 1px solid #1e1f22; border-radius: 4px; white-space: pre-wrap;
    font: 13px/18px "Liberation Mono", Consolas, monospace; }
code { padding: 1px 2px; }
pre { margin: 4px 0; padding: 7px; }
b { color: white; }
h1, h2, h3 { margin: 4px 0; color: white; white-space: nowrap; }
h1 { font-size: 24px; line-height: 32px; } h2 { font-size: 20px; line-height: 27px; } h3 { font-size: 16px; }
h1 code, h2 code, h3 code { font: inherit; font-size: 85%; font-family: "Liberation Mono", Consolas, monospace; }
section { margin: 4px 0; padding: 8px 10px; border-left: 4px solid; border-radius: 6px; background: #383a40; }
a { background: #3c4270; color: #c9cdfb; border-radius: 3px; padding: 0 2px; white-space: nowrap; }
nav { display: flex; flex-wrap: wrap; gap: 6px 8px; margin: 6px 0; }
nav span { padding: 5px 14px; border-radius: 6px; background: #4e5058; color: white; font-size: 14px; }
nav .style1 { background: #5865f2; }
nav .style4 { background: #da373c; }
nav .disabled { opacity: 0.5; }
nav .box { flex: 1; max-width: 400px; min-height: 21px; background: #1e1f22; color: #b5bac1; }
"""
_INLINE = re.compile(r"\\(?P<plain>.)|`(?P<code>[^`]+)`|\*\*(?P<bold>(?:\\.|[^\\])+?)\*\*|</(?P<command>[\w ]+):\d+>|.")


def _inline(line):
    def drawn(found):
        if found["code"]:
            return f"<code>{escape(found['code'])}</code>"
        if found["bold"]:
            return f"<b>{_inline(found['bold'])}</b>"
        return f"<a>/{found['command']}</a>" if found["command"] else escape(found["plain"] or found[0])

    return _INLINE.sub(drawn, line)


def _line(line):
    if heading := re.fullmatch("(#{1,3}) (.*)", line):
        return f"<h{len(heading[1])}>{_inline(heading[2])}</h{len(heading[1])}>"
    return f"<small>{_inline(line[3:])}</small>" if line.startswith("-# ") else f"<div>{_inline(line) or '<br>'}</div>"


def _markdown(text):
    pieces = re.split(r"```\n(.*?)\n```\n?", text, flags=re.DOTALL)
    return "".join(
        f"<pre>{escape(piece)}</pre>" if place % 2 else "".join(map(_line, piece.splitlines()))
        for place, piece in enumerate(pieces)
    )


def _component(part):
    match part["type"]:
        case 1:
            return f"<nav>{''.join(map(_component, part['components']))}</nav>"
        case 2:
            return f"<span class='style{part['style']} {'disabled' * part['disabled']}'>{escape(part['label'])}</span>"
        case 3:
            return f"<span class=box>{escape(part['placeholder'])} ▾</span>"
        case 10:
            return _markdown(part["content"])
        case 17:
            inside = "".join(map(_component, part["components"]))
            return f"<section style='border-color: #{part['accent_color']:06x}'>{inside}</section>"
        case 18:
            box = f"<nav><span class=box>{escape(part['component'].get('value', ''))}</span></nav>"
            return f"<b>{escape(part['label'])}</b><small>{escape(part['description'])}</small>{box}"
    raise ValueError(f"There is no drawing for a component of type {part['type']}.")


def page(messages, width):
    """`messages` has each payload under the command that brought it."""
    articles = (
        f"<article style='width: {width}px'><header>{escape(message.get('title', 'Cutterbot'))}</header>"
        f"<small>{escape(typed)}</small>{_markdown(message.get('content') or '')}"
        f"{''.join(map(_component, message.get('components', ())))}</article>"
        for typed, message in messages.items()
    )
    return f"<!doctype html><meta charset=utf-8><style>{STYLE}</style><main>{''.join(articles)}</main>"

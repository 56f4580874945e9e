"""The one-token changes that can be made to a module."""

import ast
from dataclasses import dataclass
from pathlib import Path

_PAIRS = (
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    (ast.And, ast.Or),
    (ast.Add, ast.Sub),
    ("min", "max"),
    ("any", "all"),
)
_OTHER = dict(_PAIRS) | {second: first for first, second in _PAIRS}
# Types, and the sizes of caches, change no answer.
_LEFT_ALONE = ("annotation", "returns", "decorator_list")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


@dataclass(frozen=True)
class Mutant:
    path: Path
    source: str
    # Its place among the module's changes.
    place: int
    # From the start of its statement to its own line.
    lines: range
    # The name and first line of the outermost function whose body holds it.
    function: tuple[str, int] | None
    change: str

    def __str__(self):
        return f"{self.path.parent.name}/{self.path.name}:{self.lines[-1]}  {self.change}"

    def compiled(self):
        tree = ast.parse(self.source)
        node, changed, _, _ = list(_changes(tree))[self.place]
        node.__class__ = type(changed)
        vars(node).update(vars(changed))
        return compile(ast.fix_missing_locations(tree), str(self.path), "exec")


def mutants_of(path, functions=()):
    """All of a module's, or those in some of its functions."""
    source = path.read_text("utf-8")
    for place, (node, changed, statement, function) in enumerate(_changes(ast.parse(source))):
        if not functions or (function and function[0] in functions):
            lines = range(min(statement.lineno, node.lineno), node.lineno + 1)
            yield Mutant(path, source, place, lines, function, f"{ast.unparse(node)}  ->  {ast.unparse(changed)}")


def _changes(node, statement=None, function=None):
    statement = node if isinstance(node, ast.stmt) else statement
    for changed in _changed(node):
        yield node, changed, statement, function
    for field, value in ast.iter_fields(node):
        inside = function
        if function is None and isinstance(node, _FUNCTIONS) and field == "body":
            inside = node.name, min(each.lineno for each in (node, *node.decorator_list))
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in _LEFT_ALONE:
                yield from _changes(child, statement, inside)


def _changed(node):
    def but(**fields):
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    match node:
        case ast.Compare(ops=ops):
            for place, op in enumerate(ops):
                yield but(ops=[*ops[:place], _OTHER[type(op)](), *ops[place + 1 :]])
        case ast.BoolOp(op=op) | ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in _OTHER:
            yield but(op=_OTHER[type(op)]())
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            yield ast.Call(ast.Name("bool", ast.Load()), [operand], [])
        case ast.Call(func=ast.Name(id=name)) if name in _OTHER:
            yield but(func=ast.Name(_OTHER[name], ast.Load()))
        case ast.Constant(value=bool(value)):
            yield but(value=not value)
        case ast.Constant(value=int(value)):
            yield but(value=value + 1)
        case ast.Constant(value=float(value)):
            yield but(value=value * 1.5 or 1.0)

"""Types, bounds and signatures from rustdoc's JSON, spelled the same wherever in its crate an item is defined."""

from collections.abc import Iterable
from typing import Any

Json = Any

STANDARD_CRATES = {"alloc", "core", "std"}
# The standard library has several of each, so their module is part of the name.
AMBIGUOUS_NAMES = {"Error", "Iter", "Result", "Write"}


def variant(value: Json) -> tuple[str, Json]:
    """The name and content of a Rust enum's value, as serde writes it."""
    if isinstance(value, str):
        return value, None
    [(name, content)] = value.items()
    return name, content


def angled(parts: Iterable[str]) -> str:
    joined = ", ".join(parts)
    return f"<{joined}>" if joined else ""


class Speller:
    def __init__(self, crate: Json) -> None:
        self.paths: Json = crate["paths"]

    def name(self, item: int, as_written: str) -> str:
        """An item's crate and name. The modules between them are private, and may change."""
        known = self.paths.get(str(item))
        if known is None:
            return as_written.split("::")[-1]
        path: list[str] = known["path"]
        if path[0] in STANDARD_CRATES:
            if path[-1] not in AMBIGUOUS_NAMES:
                return path[-1]
            return f"{path[1]}::{path[-1]}"
        return path[0] if len(path) == 1 else f"{path[0]}::{path[-1]}"

    def path(self, path: Json) -> str:
        return self.name(path["id"], path["path"]) + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        kind, content = variant(arguments)
        if kind == "parenthesized":
            return f"({self.types(content['inputs'])}){self.output(content['output'])}"
        parts = [self.term(argument) for argument in content["args"]]
        for constraint in content["constraints"]:
            relation, value = variant(constraint["binding"])
            spelled = f" = {self.term(value)}" if relation == "equality" else f": {self.bounds(value)}"
            parts.append(constraint["name"] + spelled)
        return angled(parts)

    def term(self, term: Json) -> str:
        kind, content = variant(term)
        if kind == "type":
            return self.type(content)
        return str(content if kind == "lifetime" else content["expr"])

    def types(self, types: Iterable[Json]) -> str:
        return ", ".join(self.type(each) for each in types)

    def output(self, output: Json) -> str:
        return "" if output is None else f" -> {self.type(output)}"

    def type(self, value: Json) -> str:
        kind, content = variant(value)
        match kind:
            case "primitive" | "generic":
                return str(content)
            case "resolved_path":
                return self.path(content)
            case "tuple":
                return f"({self.types(content)})"
            case "slice":
                return f"[{self.type(content)}]"
            case "array":
                return f"[{self.type(content['type'])}; {content['len']}]"
            case "borrowed_ref":
                lifetime = f"{content['lifetime']} " if content["lifetime"] else ""
                return f"&{lifetime}{'mut ' if content['is_mutable'] else ''}{self.type(content['type'])}"
            case "raw_pointer":
                return f"*{'mut' if content['is_mutable'] else 'const'} {self.type(content['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(content)}"
            case "dyn_trait":
                parts = [self.path(each["trait"]) for each in content["traits"]]
                return "dyn " + " + ".join(filter(None, [*parts, content["lifetime"]]))
            case "function_pointer":
                return "fn" + self.signature(content["sig"])
            case "qualified_path":
                return f"<{self.type(content['self_type'])}>::{content['name']}"
        raise ValueError(f"rustdoc gave a kind of type that is not known here: {kind}")

    def bounds(self, bounds: Iterable[Json]) -> str:
        return " + ".join(sorted(self.bound(bound) for bound in bounds))

    def bound(self, bound: Json) -> str:
        kind, content = variant(bound)
        if kind == "trait_bound":
            return ("?" if content["modifier"] == "maybe" else "") + self.path(content["trait"])
        if kind == "use":
            return "use" + angled(variant(captured)[1] for captured in content)
        return str(content)

    def generics(self, generics: Json) -> str:
        parts = []
        for parameter in generics["params"]:
            kind, content = variant(parameter["kind"])
            if kind == "lifetime":
                bounds = " + ".join(content["outlives"])
            elif kind == "const":
                bounds = self.type(content["type"])
            elif content["is_synthetic"]:
                continue  # An `impl Trait` argument, which the signature spells.
            else:
                bounds = self.bounds(content["bounds"])
            parts.append(f"{parameter['name']}: {bounds}" if bounds else parameter["name"])
        for predicate in generics["where_predicates"]:
            kind, content = variant(predicate)
            if kind == "bound_predicate":
                parts.append(f"where {self.type(content['type'])}: {self.bounds(content['bounds'])}")
            else:
                parts.append(f"where {content['lifetime']}: {' + '.join(content['outlives'])}")
        return angled(parts)

    def signature(self, signature: Json) -> str:
        """Without the arguments' names, on which no caller depends."""
        inputs = [("self: " if name == "self" else "") + self.type(kind) for name, kind in signature["inputs"]]
        return f"({', '.join(inputs)}){self.output(signature['output'])}"

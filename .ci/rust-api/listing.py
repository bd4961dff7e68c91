"""A crate's public API as lines, each a promise. A compatible change only ever adds lines.

An addition that breaks callers removes a line too: an exhaustive enum, a struct that callers can build, and a
trait that they can implement each have one line that names all their parts.
"""

from collections.abc import Iterator

from spelling import Json, Speller, variant

# No program on stable Rust can name these, and they come and go with the compiler.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in item["attrs"]


class Listing:
    def __init__(self, crate: Json) -> None:
        self.index: Json = crate["index"]
        self.root: Json = self.index[str(crate["root"])]
        self.spell = Speller(crate)

    def lines(self) -> set[str]:
        return set(self.item(self.root["name"], self.root))

    def items(self, ids: list[int | None]) -> list[Json]:
        """Those that are public. rustdoc leaves the others out of its index."""
        return [self.index[str(each)] for each in ids if str(each) in self.index]

    def item(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = variant(item["inner"])
        match kind:
            case "module":
                yield f"{path} is a module"
                yield from self.members(path, inner["items"])
            case "struct":
                yield f"{path} is a struct{self.spell.generics(inner['generics'])}"
                yield from self.fields(path, item, inner["kind"])
                yield from self.implementations(path, inner["impls"])
            case "enum":
                yield f"{path} is an enum{self.spell.generics(inner['generics'])}"
                yield from self.variants(path, item, inner)
                yield from self.implementations(path, inner["impls"])
            case "trait":
                yield from self.trait(path, inner)
            case "function":
                safety = "unsafe " if inner["header"]["is_unsafe"] else ""
                yield f"{path}: {safety}fn{self.spell.generics(inner['generics'])}{self.spell.signature(inner['sig'])}"
                if inner["header"]["is_const"]:
                    yield f"{path} is const"
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {kind} {self.spell.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                meaning = self.spell.type(inner["type"]) if inner["type"] else self.spell.bounds(inner["bounds"])
                yield f"{path}{self.spell.generics(inner['generics'])} = {meaning}"
            case "macro" | "extern_crate":
                yield f"{path} is a {kind}"
            case _:
                raise ValueError(f"{path}: rustdoc gave a kind of item that is not known here: {kind}")

    def members(self, path: str, ids: list[int | None]) -> Iterator[str]:
        for member in self.items(ids):
            kind, inner = variant(member["inner"])
            if kind == "use":
                yield from self.reexport(path, inner)
            else:
                yield from self.item(f"{path}::{member['name']}", member)

    def reexport(self, module: str, use: Json) -> Iterator[str]:
        target = self.index.get(str(use["id"]))
        if target is None or target["crate_id"] != 0:
            # Another crate's item, which that crate's own lines describe.
            name = "*" if use["is_glob"] else use["name"]
            yield f"{module}::{name} is {self.spell.name(use['id'], use['source'])}"
        elif use["is_glob"]:
            yield from self.members(module, target["inner"]["module"]["items"])
        else:
            yield from self.item(f"{module}::{use['name']}", target)

    def fields(self, path: str, owner: Json, shape: Json) -> Iterator[str]:
        """Of a struct or a variant."""
        kind, content = variant(shape)
        if content is None:
            fields = []
            has_private = False
        elif kind == "tuple":
            fields = self.items(content)
            has_private = len(fields) < len(content)
        else:
            fields = self.items(content["fields"])
            has_private = content["has_stripped_fields"]
        for field in fields:
            yield f"{path}.{field['name']}: {self.spell.type(field['inner']['struct_field'])}"
        if is_exhaustive(owner) and not has_private:
            names = ", ".join(sorted(field["name"] for field in fields))
            yield f"{path} is built from " + ("nothing" if content is None else f"{{{names}}}")

    def variants(self, path: str, item: Json, enum: Json) -> Iterator[str]:
        variants = self.items(enum["variants"])
        if is_exhaustive(item) and not enum["has_stripped_variants"]:
            yield f"{path} has only {', '.join(sorted(each['name'] for each in variants))}"
        can_be_cast = all(each["inner"]["variant"]["kind"] == "plain" for each in variants)
        number = 0
        for each in variants:
            inner = each["inner"]["variant"]
            name = f"{path}::{each['name']}"
            yield f"{name} is a variant"
            yield from self.fields(name, each, inner["kind"])
            if inner["discriminant"]:
                number = int(inner["discriminant"]["value"])
            if can_be_cast:
                yield f"{name} casts to {number}"
            number += 1

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        yield f"{path} is a trait{self.spell.generics(trait['generics'])}: {self.spell.bounds(trait['bounds'])}".strip(": ")
        if trait["is_dyn_compatible"]:
            yield f"{path} can be dyn"
        required = sorted(member["name"] for member in self.items(trait["items"]) if not has_default(member))
        yield f"{path} requires {{{', '.join(required)}}}"
        yield from self.members(path, trait["items"])
        yield from self.implementations(path, trait["implementations"])

    def implementations(self, path: str, ids: list[int | None]) -> Iterator[str]:
        for item in self.items(ids):
            inner = item["inner"]["impl"]
            # Blanket implementations follow from the others.
            if inner["blanket_impl"] or inner["is_negative"]:
                continue
            generics = self.spell.generics(inner["generics"])
            subject = self.spell.type(inner["for"])
            if inner["trait"] is None:
                # How a block spells its lifetimes is nothing to a caller. Its types and their bounds are.
                arguments = inner["for"]["resolved_path"]["args"]
                is_generic = arguments and any("lifetime" not in each for each in arguments["angle_bracketed"]["args"])
                yield from self.members(f"{path} (impl{generics} {subject})" if is_generic else path, inner["items"])
                continue
            trait = self.spell.path(inner["trait"])
            if trait in UNSTABLE_TRAITS:
                continue
            heading = f"{subject} implements{generics} {trait}"
            yield heading
            for member in self.items(inner["items"]):
                if "assoc_type" in member["inner"]:
                    yield from self.item(f"{heading} with {member['name']}", member)


def has_default(member: Json) -> bool:
    kind, inner = variant(member["inner"])
    return bool(inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]])

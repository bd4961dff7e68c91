#!/usr/bin/env python3
"""Derives src/node_types.txt from the Web3D Consortium's X3D Unified Object Model.

Usage: derive_node_types.py X3dUnifiedObjectModel-4.0.xml > src/node_types.txt

Only names, types and levels are taken; none of the model's prose is.
"""

import sys
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

HEADING = """\
# Facts from the X3D Unified Object Model 4.0, by the Web3D Consortium (https://www.web3d.org).
# Written by scripts/derive_node_types.py; do not edit.
# A line is: node, component, level, default containerField, roles, then fields as name:type.
# Before a field, > means inputOnly, < outputOnly and = initializeOnly. Every node also has metadata.
# Roles: c child, g grouping, l layer, m metadata, p viewport, s shape, v viewpoint."""

ACCESS = {"inputOnly": ">", "outputOnly": "<", "initializeOnly": "=", "inputOutput": ""}
ROLES = {
    "X3DChildNode": "c",
    "X3DGroupingNode": "g",
    "X3DLayerNode": "l",
    "X3DMetadataObject": "m",
    "X3DViewportNode": "p",
    "X3DShapeNode": "s",
    "X3DViewpointNode": "v",
}
# The model lists XML syntax among the fields.
NOT_FIELDS = {"DEF", "USE", "IS", "class", "id", "field", "metadata"}
# The model misspells this field, and has it as an output where viewers also take a value.
CORRECTED = {("BufferAudioSource", "bufferlength"): "bufferLength:SFInt32"}


def ancestors(name: str, interfaces: dict[str, Element]) -> Iterator[str]:
    for base in interfaces.get(name, []):
        if base.tag in ("Inheritance", "AdditionalInheritance"):
            yield base.attrib["baseType"]
            yield from ancestors(base.attrib["baseType"], interfaces)


def fields(node: str, interface: Element) -> Iterator[str]:
    for field in interface.findall("field"):
        name = field.attrib["name"]
        # Outside the font styles, `style` is the CSS attribute.
        if name in NOT_FIELDS or (name == "style" and not node.endswith("FontStyle")):
            continue
        if (node, name) in CORRECTED:
            yield CORRECTED[node, name]
            continue
        # A few names have an XML Schema type where the field type belongs.
        field_type = field.attrib["type"].replace("xs:NMTOKEN", "SFString")
        # A synonym is the field's name in X3D 3.
        for spelling in filter(None, (name, field.get("synonym"))):
            yield f"{ACCESS[field.attrib['accessType']]}{spelling}:{field_type}"


def main(path: str) -> None:
    model = ElementTree.parse(path).getroot()
    interfaces = {
        entry.attrib["name"]: interface
        for section in ("AbstractObjectTypes", "AbstractNodeTypes", "ConcreteNodes")
        for entry in model.findall(f"{section}/*")
        for interface in entry.findall("InterfaceDefinition")
    }
    print(HEADING)
    for entry in model.findall("ConcreteNodes/*"):
        name = entry.attrib["name"]
        if name == "ProtoInstance":
            continue
        interface = interfaces[name]
        [component] = interface.findall("componentInfo")
        [container] = interface.findall("containerField")
        roles = sorted({ROLES[base] for base in ancestors(name, interfaces) if base in ROLES})
        print(
            name,
            component.attrib["name"],
            component.attrib["level"],
            container.attrib["default"],
            "".join(roles) or "-",
            *fields(name, interface),
        )


if __name__ == "__main__":
    main(sys.argv[1])

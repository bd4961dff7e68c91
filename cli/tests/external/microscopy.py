"""Makes and reads stacks with tifffile, and reads regions with roifile. Prints JSON."""

import hashlib
import json
import sys

import numpy
import roifile
import tifffile

VPP_TAG = 33825


def make(path: str) -> object:
    frames = numpy.random.default_rng(1).integers(0, 4096, (3, 48, 64), dtype=numpy.uint16)
    tifffile.imwrite(path, frames, photometric="minisblack")
    return stack(path)


def stack(path: str) -> object:
    with tifffile.TiffFile(path) as file:
        tags = [page.tags.get(VPP_TAG) for page in file.pages]
        return {
            "pixels": [hashlib.sha256(page.asarray().tobytes()).hexdigest() for page in file.pages],
            "offsets": [tag.valueoffset if tag else None for tag in tags],
        }


def describe(roi: roifile.ImagejRoi) -> object:
    is_rectangle = roi.roitype == roifile.ROI_TYPE.RECT
    points = [[roi.left, roi.top], [roi.right, roi.bottom]] if is_rectangle else roi.coordinates().tolist()
    return {"name": roi.name, "type": roi.roitype.name, "position": roi.position, "points": points}


def rois(path: str) -> object:
    return [describe(roi) for roi in roifile.roiread(path)]


if __name__ == "__main__":
    action = {"make": make, "stack": stack, "rois": rois}[sys.argv[1]]
    print(json.dumps(action(sys.argv[2])))

"""File names stay as they are, since users' stored results carry them."""

from pathlib import PurePath

import pytest

from diskstir.storage.names import folder_name, readable_stem, slug

# Text, and what release 95679f0 named a run, a belt and a sweep's folder after it.
NAMES = [
    ("HR 4796A", "HR-4796A", "HR 4796A", "HR_4796A"),
    ("β Pic", "Pic-24c75f64", "β Pic", "Pic_24c75f64"),
    ("a;b $(x)", "a-b-x-2e7a0377", "a-b-x-2e7a0377", "a_b_x"),
    ("..", "5ec1f7e7", "5ec1f7e7", "5ec1f7e7"),
    ("con", "con", "con-1143da2b", "con"),
    ("-rf", "rf-686c39ac", "rf-686c39ac", "rf"),
    (
        "ring_ring_ring_ring_ring_ring_ring_ring_ring_",
        "ring-ring-ring-ring-ring-ring-r-e177510c",
        "ring_ring_ring_ring_ring_ring_ring_ring_ring_",
        "ring_ring_ring_ring_ring_ring_ring_ring_ring",
    ),
]


@pytest.mark.parametrize(("text", "run", "belt", "folder"), NAMES)
def test_names_are_those_of_the_release(text, run, belt, folder):
    assert (slug(text), readable_stem(text)) == (run, belt)
    assert folder_name(PurePath(f"{text}.yaml")) == folder

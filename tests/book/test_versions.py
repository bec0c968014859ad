import pytest
import yaml

from tools.page import ROOT
from tools.versions import declared, oldest, pinned_tools


def test_a_floor_becomes_a_pin():
    assert oldest("numpy>=1.26") == "numpy==1.26"
    assert oldest("openpyxl>=3.1,<4") == "openpyxl==3.1"


@pytest.mark.parametrize("requirement", ["numpy", "numpy<3", "numpy>1.26"])
def test_a_requirement_without_a_floor_is_refused(requirement):
    with pytest.raises(ValueError, match="NAME>=VERSION"):
        oldest(requirement)


def test_every_dependency_has_a_floor_and_no_tool_pins_it():
    floors = {oldest(each).partition("==")[0] for each in declared()}
    assert {"numpy", "nbgrader"} < floors
    assert floors.isdisjoint(pin.partition("==")[0] for pin in pinned_tools())


def test_the_workflow_publishes_only_what_has_passed():
    workflow = (ROOT / ".github/workflows/book.yml").read_text("utf-8")
    jobs = yaml.safe_load(workflow)["jobs"]
    needed = [step for job in jobs["publish"]["needs"] for step in jobs[job]["steps"]]
    commands = {step.get("run") for step in needed}
    assert {"bash .ci/run", "python -m tools.versions oldest"} <= commands

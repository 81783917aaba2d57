"""A plan with restrictions and a temporary group goes through every file and command."""

from planning.small_lines import plain_line

from etcs_codec import formats
from etcs_codec.planning import plan
from etcs_codec.track import TemporaryRestriction


def test_it_is_stored_run_and_revised(command, tmp_path):
    old = plan(plain_line(5000, 7000))
    rows = [TemporaryRestriction("works", 5300, 5600, 40, nid_tsr=9)]
    new = plan(plain_line(5000, 7000, restrictions=rows), revise=old)
    formats.write_plan(old, tmp_path / "old")
    formats.write_plan(new, tmp_path / "new", earlier=old)
    stored = formats.read_plan(tmp_path / "new" / "plan.json")
    assert (stored, stored.nid_tsr) == (new, (9,))
    assert plan(stored.line, revise=stored) == new
    assert command("check", tmp_path / "new", "--rules", "es").exit_code == 0
    order = command("diff", tmp_path / "old", tmp_path / "new").stdout
    assert "fixed; temporary group" in order
    assert order.count("why: restriction works is laid") == 3
    assert "2 to add, 0 to remove, 0 to move, 1 to reprogram" in order
    run = command("run", tmp_path / "new", "--from", "S1", "--to", "S2")
    assert (run.exit_code, "Location: 320m, 40 km/h" in run.stdout) == (0, True)

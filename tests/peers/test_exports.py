"""Runs the scenarios that throng writes in the real jupedsim-scenarios.

tests/peers/run target/release/throng
"""

import logging
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from jupedsim_scenarios import load_scenario, run_scenario

logging.disable(logging.INFO)

HALL = """
    floor: (tiles: (floor: [((0, 0), (20, 10))]), obstacles: [(shape: Circle((14, 7), 0.8))]),
    run: (max_time_s: 150),
"""
STREET = 'goals: [(name: "Street", area: Rect((19, 0), (20, 2)))]'
CORNER = "area: Rect((0, 0), (4, 4))"


class Exports(unittest.TestCase):
    def export(self, fields, name="scenario.zip"):
        """Returns the hall with these fields as JuPedSim loads it, and throng's warnings."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "scene.ron").write_text(f"({HALL} {fields})")
        command = [os.environ["THRONG"], "convert", folder / "scene.ron", folder / name]
        warnings = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        return load_scenario(str(folder / name)), warnings

    def run_to_the_end(self, scenario, people):
        """Checks that so many people come and go, and returns each one's positions."""
        result = run_scenario(scenario)
        self.addCleanup(result.cleanup)
        tracks = [track for _, track in result.trajectory_dataframe().sort_values("frame").groupby("id")]
        self.assertEqual((len(tracks), result.agents_remaining), (people, 0))
        return tracks

    def test_everybody_walks_to_the_exit(self):
        for name in ["scenario.zip", "scenario.json"]:
            scenario, warnings = self.export(f'{STREET}, spawns: [(name: "Hall", {CORNER}, count: 8)]', name)
            self.assertEqual(warnings, "")
            for track in self.run_to_the_end(scenario, 8):
                self.assertGreater(track.x.iloc[-1], 18)

    def test_everybody_waits_at_the_first_stop_though_all_share_a_name(self):
        scenario, _ = self.export(f"""{STREET},
            spawns: [(name: "Street", {CORNER}, count: 3, via: ["Street"])],
            waypoints: [(name: "Street", area: Rect((6, 6), (10, 10)), wait_s: 20)],
            zones: [(name: "Street", area: Rect((12, 0), (13, 10)), speed_factor: 0.5)]""")
        for track in self.run_to_the_end(scenario, 3):
            frames_at_stop = (track.x.between(5.5, 10.5) & (track.y > 5.5)).sum()
            self.assertGreater(frames_at_stop, 20 * 10)

    def test_three_laps_are_three_laps(self):
        scenario, _ = self.export(f"""{STREET},
            spawns: [({CORNER}, count: 3, via: ["North", "South"], laps: 3)],
            waypoints: [(name: "North", area: Rect((0, 8), (4, 10))), (name: "South", area: Rect((8, 0), (12, 2)))]""")
        for track in self.run_to_the_end(scenario, 3):
            self.assertEqual(((track.y > 5) & (track.y.shift() <= 5)).sum(), 3)

    def test_flows_and_weighted_routes_reach_their_goals(self):
        scenario, _ = self.export("""
            goals: [(name: "South", area: Rect((19, 0), (20, 2))), (name: "North", area: Rect((19, 8), (20, 10)))],
            spawns: [
                (area: Rect((0, 0), (4, 10)), count: 8, routes: [(weight: 3, to: "South"), (weight: 1, to: "North")]),
                (area: Rect((6, 8), (8, 10)), flows: [(count: 4, from_s: 1, to_s: 9)]),
            ]""")
        self.assertEqual(sum(track.y.iloc[-1] > 5 for track in self.run_to_the_end(scenario, 12)), 2 + 4)

    def test_areas_may_hold_a_pillar_or_lie_beside_the_floor(self):
        scenario, _ = self.export(f"""
            goals: [(area: Rect((20.05, 0), (21, 2)))],
            spawns: [({CORNER}, count: 6, via: ["Bar"])],
            waypoints: [(name: "Bar", area: Rect((11, 4), (17, 12)), wait_s: 1)]""")
        self.run_to_the_end(scenario, 6)

    def test_what_the_runner_cannot_place_is_warned_of(self):
        for spawns, expected in [
            (f"({CORNER}, count: 10), ({CORNER}, count: 10)", "overlaps"),
            (f"({CORNER}, count: 85)", "may refuse"),
        ]:
            scenario, warnings = self.export(f"{STREET}, spawns: [{spawns}]")
            self.assertIn(expected, warnings)
            with self.assertLogs(level="ERROR"), self.assertRaisesRegex(Exception, "Failed to place"):
                run_scenario(scenario)


if __name__ == "__main__":
    unittest.main()

"""Questions, as `run`, `results`, `status`, `list` and `estimate` take and show them."""

import csv
import io
import re
import shlex
import sys
import unittest
import urllib.request

from tests.support import processes
from tests.support.histograms import without_witnesses

HOSTILE = '=1+1,"<b>_$\\&%'


class QuestionsTest(processes.TestCase):
    def printing(self, value):
        (self.folder / "say.py").write_text(f"import sys\nfor _ in sys.stdin: print({value!r})\n")
        return ("--property", f"said={shlex.quote(sys.executable)} say.py", "--count-by", "said")

    def lines(self, *args):
        return sorted(self.call("list", *args, "--format", "canonical").stdout.splitlines())

    def test_a_histogram_is_the_same_in_run_results_and_status(self):
        run = self.json("run", "--max-size", 10, "--count-by", "group", "--db", "run.db")
        self.assert_published(run, 10)
        rows = run["sizes"][-1]["histogram"]
        self.assertEqual(sum(int(row["classes"]) for row in rows), 30)
        self.assertIn(["2x4"], [row["values"] for row in rows])
        for command in "results", "status":
            again = self.json(command, "--db", "run.db")
            self.assertEqual(again["sizes"][-1]["histogram"], rows)
        for row in rows:
            self.assertEqual([self.json("inspect", stdin=row["witness"])["group"]], row["values"])
            self.assertIn("<svg", self.call("draw", stdin=row["witness"]).stdout)

    def test_rows_are_in_numerical_order_and_can_be_cut_to_the_least_sizes(self):
        self.call("run", "--max-size", 12, "--count-by", "group_order", "--db", "run.db")

        def rows(*flags):
            text = self.call("results", "--db", "run.db", "--format", "csv", *flags).stdout
            return [(int(row["size"]), int(row["group_order"]))
                    for row in csv.DictReader(io.StringIO(text))]

        everything = rows()
        self.assertEqual(everything, sorted(everything))
        least = {order: size for size, order in reversed(everything)}
        self.assertEqual(rows("--by", "least-size"), [(least[o], o) for o in sorted(least)])
        self.assertEqual(self.call("results", "--db", "run.db", "--by", "size").stdout,
                         self.call("run", "--max-size", 12).stdout)

    def test_a_users_values_stay_text(self):
        flags = ("--max-size", 4, *self.printing(HOSTILE))
        self.assertEqual(self.json("run", *flags)["sizes"][0]["histogram"][0]["values"], [HOSTILE])
        table = list(csv.reader(io.StringIO(self.call("run", *flags, "--format", "csv").stdout)))
        self.assertEqual(table[1][:2], ["4", "'" + HOSTILE])
        latex = self.call("run", *flags, "--format", "latex").stdout
        self.assertRegex(latex, r"\\&.*\\%")
        self.assertNotIn("_$", latex)

    def test_the_page_shows_the_histogram_as_text(self):
        flags = self.printing(HOSTILE)
        coordinator = self.start_coordinator("--max-size", 8, *flags, "--linger", "1h",
                                             "--http", f"{processes.OWN_HOST}:0")
        self.finish(self.start_worker(*flags[:2]))
        self.wait_for_status(lambda status: status["complete"], "the end")
        with urllib.request.urlopen(re.search(r"http://\S+", coordinator.stderr)[0]) as answer:
            page = answer.read().decode()
        self.assertIn("&lt;b&gt;_$", page)
        self.assertNotIn("<b>", page)

    def test_too_many_rows_stop_the_run_and_lose_nothing(self):
        question = ("--max-size", 14, "--count-by", "group")
        stopped = self.call("run", *question, "--db", "run.db", "--max-rows", 20, code=1)
        self.assertIn("limit of 20 rows", stopped.stderr)
        self.assertFalse(self.json("results", "--db", "run.db")["complete"])
        self.assert_published(self.json("run", "--db", "run.db"), 14)
        self.call("verify", "--db", "run.db", "--recheck", 100)

    def test_a_run_pruned_by_shape_is_certified_and_gives_no_totals(self):
        question = ("--max-size", 18, "--shape", "4,7,9")
        pruned = self.json("run", *question, "--only-matches", "--db", "run.db")
        self.assertEqual(pruned["sizes"], [
            {key: size[key] for key in ("size", "matching_classes", "matching_species")}
            for size in self.json("run", *question)["sizes"]])
        self.assertIn("shape formula", [check["name"] for check in pruned["checks"]])
        status = self.json("status", "--db", "run.db")
        self.assertEqual((status["complete"], status["progress"]), (True, 1))
        self.assertEqual(status["sizes"], pruned["sizes"])
        self.call("verify", "--db", "run.db", "--recheck", 100)

    def test_a_run_that_no_formula_can_check_says_so(self):
        question = ("--max-size", 18, "--where", "max_degree <= 6", "--only-matches")
        self.assertIn("No formula", self.call("run", *question, "--db", "run.db").stdout)
        self.assertIs(self.json("results", "--db", "run.db")["checked_by_formula"], False)
        self.assertIn("no formula", self.call("status", "--db", "run.db").stdout)
        self.assertIn("No formula", self.call("verify", "--db", "run.db").stdout)

    def test_a_run_with_nothing_left_after_pruning_is_complete(self):
        results = self.json("run", "--max-size", 12, "--where", "rows > 9", "--only-matches")
        self.assertTrue(results["complete"])
        self.assertEqual({size["matching_classes"] for size in results["sizes"]}, {"0"})

    def test_list_prunes_and_gives_what_a_full_run_counts(self):
        where = ("--where", "rows <= 4 and max_degree <= 12")
        counted = self.json("run", "--max-size", 18, *where)["sizes"][-1]
        self.assertEqual(len(set(self.lines("--size", 18, *where))),
                         int(counted["matching_classes"]))
        self.assertEqual(len(self.lines("--size", 26, "--shape", "3,12,13")), 14)

    def test_a_runs_kept_species_give_only_their_matching_classes(self):
        where = ("--where", "rows == 3 and size == 12")
        self.call("run", "--max-size", 12, *where, "--keep", "--db", "run.db")
        self.assertEqual(self.lines("--db", "run.db"), self.lines("--size", 12, *where))
        self.assertEqual(self.lines("--db", "run.db", "--where", "columns == 5"),
                         self.lines("--size", 12, "--shape", "3,5,6"))

    def test_dissections_are_repaired_like_any_count(self):
        question = ("--max-size", 16, "--dissections", "--where", "perfect", "--count-by", "side")
        before = self.json("run", *question, "--keep", "--db", "run.db")
        self.call("repair", "--db", "run.db", "--job", 1)
        self.assertEqual(without_witnesses(self.json("run", "--db", "run.db")),
                         without_witnesses(before))
        jobs = self.json("status", "--db", "run.db")["jobs"]
        self.assertEqual((jobs["repairs_done"], jobs["repairs_changed"]), (1, 0))
        self.assertEqual(len(self.lines("--db", "run.db")),
                         sum(int(size["matching_dissections"]) for size in before["sizes"]))

    def test_another_question_is_refused_on_resuming(self):
        self.call("run", "--max-size", 8, "--where", "rows<=3", "--db", "run.db")
        self.call("run", "--db", "run.db", "--where", "(rows <= 3)")
        self.assert_refused(["run", "--db", "run.db", "--count-by", "rows"], "--where 'rows <= 3'")

    def test_wrong_calls_are_refused_before_the_search(self):
        run = ["run", "--max-size", 40]
        self.assert_refused([*run, "--where", "max_degre < 8"], "max_degree")
        self.assert_refused([*run, "--count-by", "rows,"], "commas")
        self.assert_refused([*run, "--property", "python3 x.py"], "NAME=COMMAND")
        self.assert_refused([*run, "--by", "least-size"], "--count-by")
        self.assert_refused([*run, "--format", "bfile", "--column", "dissections"], "--dissections")

    def test_estimate_weighs_its_sample_rightly(self):
        question = ("--max-size", 12, "--where", "max_degree <= 8", "--only-matches")
        estimate = self.json("estimate", *question, "--sample-time", "1h")
        sizes = self.json("run", *question)["sizes"]
        self.assertFalse(estimate["classes_are_exact"])
        self.assertAlmostEqual(estimate["matches"], sum(int(s["matching_species"]) for s in sizes))

        large = self.json("estimate", "--max-size", 40, "--sample-time", "200ms")
        total = sum(int(s["classes"]) for s in self.json("formula", "--max-size", 40)["sizes"])
        self.assertAlmostEqual(large["classes"] / total, 1)
        self.assertLess(large["core_hours_low"], large["core_hours"])
        self.assertLess(large["core_hours"], large["core_hours_high"])


if __name__ == "__main__":
    unittest.main()

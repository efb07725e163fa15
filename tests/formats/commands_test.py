"""inspect, convert and draw, as real processes."""

import json
import math
import os
import pty
import subprocess
import unittest
from xml.etree import ElementTree

from tests.support import processes, published

FORMATS = ["grid", "cycles", "triples", "triples-binary", "planar_code", "ascii", "graph6", "jsonl",
           "sage", "latex", "canonical", "sparse6", "edge_code"]
SVG = "{http://www.w3.org/2000/svg}"

SEVEN = "a b c\nb c .\nc . a\n\nb c a\nc b .\na . c\n\n"
INTERCALATE = "0 1\n1 0\n\n1 0\n0 1\n\n"
TORUS = "abc\nbca\ncab\n\nbca\ncab\nabc\n\n"
QUARTERS = "D2:0,0,1/0,1,1/1,0,1/1,1,-1"
WITNESS = "4:2,1,4,3:3,4,1,2"
NOT_DISJOINT = "0 1\n1 0\n\n0 1\n1 0\n\n"


class InspectTest(processes.TestCase):
    def test_table(self):
        table = self.call("inspect", stdin=INTERCALATE).stdout
        self.assertRegex(table, r"\nfour_connected +yes\n(.*\n)*group +2\n(.*\n)*embedding ")
        self.assertEqual("".join(table.splitlines(keepends=True)[:12]), """\
valid          yes, a spherical bitrade
size           4
shape          2,2,2
separated      yes
components     1
genus          0
tau1           (1,2)(3,4)
tau2           (1,3)(2,4)
tau3           (1,4)(2,3)
automorphisms  4
canonical      4:2,1,4,3:3,4,1,2
species        4:2,1,4,3:3,4,1,2
""")

    def test_json_of_a_bitrade_that_is_not_separated(self):
        intercalate = {"size": 4, "shape": [2, 2, 2], "genus": 0}
        facts = self.json("inspect", "-", stdin="a b c d\nb a d c\n\nb a d c\na b c d")
        self.assertNotIn("group", facts)
        self.assertEqual(dict(list(facts.items())[:12]), {
            "valid": True, "size": 8, "shape": [2, 4, 4], "spherical": False, "separated": False,
            "unseparated": [{"kind": "row", "label": row, "cycles": 2} for row in "12"],
            "components": 2, "component_list": [intercalate, intercalate], "genus": 0,
            "tau": ["(1,2)(3,4)(5,6)(7,8)", "(1,5)(2,6)(3,7)(4,8)", "(1,6)(2,5)(3,8)(4,7)"],
            "automorphisms": 32, "canonical": "8:2,1,4,3,6,5,8,7:3,4,1,2,7,8,5,6"})

    def test_a_huge_group_order_is_exact(self):
        halves = [[[i + r, i + c, i + (r + c + h) % 2] for i in range(0, 40, 2)
                   for r in (0, 1) for c in (0, 1)] for h in (0, 1)]
        facts = self.json("inspect", stdin=json.dumps({"first": halves[0], "second": halves[1]}))
        self.assertEqual(facts["automorphisms"], str(4**20 * math.factorial(20)))

    def test_reports_every_record_and_then_fails(self):
        result = self.call("inspect", "--format", "json", code=1,
                           stdin=SEVEN + NOT_DISJOINT + INTERCALATE)
        records = [json.loads(line) for line in result.stdout.splitlines()]
        self.assertEqual([record.get("size") for record in records], [7, None, 4])
        self.assertIn("line 9: the squares are not disjoint (R1)", records[1]["problem"])
        self.assertEqual(result.stderr, f"bitrade: standard input: {records[1]['problem']}\n")

    def test_wrong_calls_and_bad_files(self):
        self.assert_refused(["inspect", "absent.txt"], "absent.txt", "No such file")
        self.assert_refused(["inspect", "."], "Is a directory", code=1)
        self.assert_refused(["inspect"], "empty", code=1)
        self.assert_refused(["inspect", "--input-format", "csv"], "csv", "planar_code")
        self.assert_refused(["inspect", "--input-format", "graph6"], "line 1", "expected graph6",
                            stdin=SEVEN, code=1)

    def test_refuses_a_huge_bitrade_before_its_end(self):
        for start, repeated in [(b"", b"1 2 3 4\n"), (b"9 9 9\n99999\n", b"0 0 0\n"),
                                (b"(1,2)(", b"7,\n"), (b"\\begin{array}{cc}", b"1&2\\\\\n"),
                                (b"[[1,2],", b"[1,2],\n"), (b'{"first":[', b"[0,0,0],\n")]:
            with subprocess.Popen([self.binary, "inspect"], stdin=subprocess.PIPE, bufsize=0,
                                  stderr=subprocess.PIPE) as process:
                with self.assertRaises(BrokenPipeError):
                    process.stdin.write(start)
                    for _ in range(200):
                        process.stdin.write(repeated * 10000)
                    process.stdin.close()
                self.assertIn(b"more than 10000 cells", process.stderr.read())


class ConvertTest(processes.TestCase):
    def test_every_class_to_size_12_makes_the_round_trip(self):
        # Enough to cross many boundaries of the input buffer in the longer formats.
        forms = "".join(self.call("list", "--size", size, "--format", "canonical").stdout
                        for size in range(4, 13))
        self.assertEqual(len(set(forms.splitlines())), 299)
        for name in FORMATS:
            with self.subTest(name):
                data = self.call("convert", "--format", name, stdin=forms, text=False).stdout
                (self.folder / "data").write_bytes(data)
                for flags in ([], ["--input-format", name]):
                    self.assertEqual(
                        self.call("convert", "data", "--format", "canonical", *flags).stdout, forms)

    def test_reads_a_long_utf16_file(self):
        text = (SEVEN.replace("a", "\U0001d538") + " ").replace("\n", "\r\n") * 3000
        self.assertEqual(
            self.call("convert", "--format", "canonical", stdin=text.encode("utf-16")).stdout,
            self.call("convert", "--format", "canonical", stdin=SEVEN).stdout * 3000)

    def test_reads_what_inspect_prints(self):
        facts = self.json("inspect", stdin=SEVEN)
        result = self.call("convert", "--format", "canonical", stdin=json.dumps(facts))
        self.assertEqual(result.stdout, facts["canonical"] + "\n")

    def test_an_empty_list_stays_empty(self):
        result = self.call("convert", "--format", "grid", stdin=">>planar_code<<")
        self.assertEqual(result.stdout, "")

    def test_species_forms_tell_the_species_apart(self):
        for size in (10, 13):
            classes = self.call("list", "--size", size, "--format", "canonical").stdout
            forms = self.call("convert", "--species", "--format", "canonical", stdin=classes).stdout
            self.assertEqual(len(set(forms.split())), published.SPECIES[size])
            self.assertLessEqual(set(forms.split()), set(classes.split()))

    def test_skips_what_is_no_bitrade_and_says_how_many(self):
        result = self.call("convert", "--skip-invalid", "--format", "canonical",
                           stdin=NOT_DISJOINT + INTERCALATE + NOT_DISJOINT)
        self.assertEqual(result.stdout, WITNESS + "\n")
        self.assertIn("skipped 2 faulty records; the first: line 1", result.stderr)

    def test_the_dual_of_the_intercalate_is_the_cube(self):
        cube = self.call("convert", WITNESS, "--dual", "--format", "ascii").stdout
        count, lists = cube.split()
        self.assertEqual((count, {len(ring) for ring in lists.split(",")}), ("8", {3}))
        self.assertEqual(self.json("inspect", stdin=cube)["canonical"], WITNESS)

    def test_refusals(self):
        self.assert_refused(["convert", WITNESS, "--dual", "--format", "grid"], "--dual", "sparse6")
        self.assert_refused(["convert"], "--format", stdin=SEVEN)
        self.assert_refused(["convert", "--format", "sage"], "(R1)", stdin=NOT_DISJOINT, code=1)
        self.assert_refused(["convert", "--format", "planar_code"], "bitrade 1", "genus 1", code=1,
                            stdin=TORUS)

    def test_writes_no_binary_to_a_terminal(self):
        controller, terminal = pty.openpty()
        self.addCleanup(os.close, controller)
        self.addCleanup(os.close, terminal)
        result = subprocess.run([self.binary, "convert", "--format", "planar_code"], check=False,
                                input=SEVEN.encode(), stdout=terminal, stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"is binary", result.stderr)


class QuestionsTest(processes.TestCase):
    def test_inspect_has_every_property_and_a_true_embedding(self):
        facts = self.json("inspect", stdin=SEVEN)
        self.assertLessEqual(
            {"rows", "columns", "symbols", "symmetries", "chiral", "max_degree", "degrees",
             "separating_triangles", "four_connected", "group_rank", "homogeneity"}, set(facts))
        self.assertEqual((facts["group"], facts["group_order"], facts["least_cyclic"]), ("4", 4, 4))
        embedding = facts["embedding"]
        for row, line in zip("123", SEVEN.splitlines()):
            for column, symbol in zip("123", line.split()):
                if symbol != ".":
                    total = int(embedding["rows"][row]) + int(embedding["columns"][column])
                    self.assertEqual(total % 4, int(embedding["symbols"][symbol]))
        for kind in ("rows", "columns", "symbols"):
            self.assertEqual(len(set(embedding[kind].values())), 3)

    def test_a_torus_has_only_the_properties_that_apply(self):
        facts = self.json("inspect", stdin=TORUS)
        self.assertEqual((facts["genus"], facts["homogeneity"], facts["group"]), (1, 3, "3"))
        self.assertNotIn("four_connected", facts)
        [size] = self.json("inspect", "--count-by", "genus,four_connected", stdin=TORUS)["sizes"]
        self.assertEqual(size["histogram"][0]["values"], ["1", None])

    def test_a_file_is_counted_as_a_run_is(self):
        question = ["--where", "rows <= 5", "--count-by", "group,chiral"]
        forms = self.call("list", "--size", 13, "--format", "canonical").stdout
        [size] = self.json("inspect", *question, stdin=forms * 2)["sizes"]
        expected = self.json("run", "--max-size", 13, *question)["sizes"][-1]["histogram"]
        self.assertGreater(len(expected), 5)
        self.assertEqual(*([(row["values"], row["classes"], row["species"]) for row in rows]
                           for rows in (size["histogram"], expected)))
        for row in size["histogram"][:3]:
            self.assertEqual(int(row["records"]), 2 * int(row["classes"]))
            self.assertEqual(self.json("inspect", row["witness"])["group"], row["values"][0])

    def test_convert_keeps_the_matches_in_order(self):
        result = self.call("convert", "--format", "grid", "--where", "genus == 0", "--skip-invalid",
                           stdin=SEVEN + TORUS + NOT_DISJOINT + INTERCALATE)
        self.assertEqual(result.stdout, SEVEN + "\n" + INTERCALATE + "\n")
        self.assert_refused(["convert", WITNESS, "--format", "grid", "--where", "grop == 2"],
                            "group")

    def test_a_users_program_gives_a_property(self):
        result = self.call("convert", "--format", "canonical", "--where", "cells == 4",
                           "--property", "cells=cut -d: -f1", "--property-format", "canonical",
                           stdin=SEVEN + INTERCALATE)
        self.assertEqual(result.stdout, WITNESS + "\n")


class DissectionsTest(processes.TestCase):
    def test_a_bitrade_gives_its_dissections(self):
        result = self.call("convert", WITNESS, "--dissections", "--format", "line")
        self.assertEqual(result.stdout, QUARTERS + "\n")
        self.assert_refused(["convert", WITNESS, "--format", "line"], "--dissections")
        self.assert_refused(["convert", QUARTERS, "--format", "grid"], "line", "jsonl")

    def test_a_dissection_is_checked_counted_and_drawn(self):
        as_json = self.call("convert", QUARTERS, "--format", "jsonl").stdout
        self.assertEqual(self.json("inspect", stdin=as_json.encode("utf-16"))["side"], 2)
        [size] = self.json("inspect", "--count-by", "side", "--where", "not perfect",
                           stdin=as_json * 2)["sizes"]
        self.assertEqual(size["histogram"], [
            {"values": ["2"], "records": "2", "dissections": "1", "witness": QUARTERS}])
        gap = self.json("inspect", QUARTERS.removesuffix("/1,1,-1"), code=1)
        self.assertEqual((gap["valid"], gap["problem"][:7]), (False, "line 1:"))
        ElementTree.fromstring(self.call("draw", QUARTERS).stdout)
        self.assertIn("tikzpicture", self.call("draw", QUARTERS, "--format", "tikz").stdout)


class DrawTest(processes.TestCase):
    def triangles(self, svg):
        return len(list(ElementTree.fromstring(svg).iter(SVG + "polygon")))

    def test_draws_all_or_one(self):
        both = SEVEN + INTERCALATE
        self.assertEqual(self.triangles(self.call("draw", stdin=both).stdout), 11)
        self.assertEqual(self.triangles(self.call("draw", "--output", "-", stdin=SEVEN).stdout), 7)
        self.call("draw", "--index", 2, "--output", "one.svg", stdin=both)
        self.assertEqual(self.triangles((self.folder / "one.svg").read_bytes()), 4)

    def test_draws_a_witness_as_it_is(self):
        self.assertEqual(self.call("draw", WITNESS).stdout, self.call("draw", stdin=WITNESS).stdout)
        self.assert_refused(["draw", "4:2,1,4,3:3,4,1,1"], "not a permutation", code=1)
        self.call("draw", WITNESS, "--only", "triangulation", "--output", "one.tex")
        self.assertEqual((self.folder / "one.tex").read_text().count("-- cycle"), 4)

    def test_symbols_stay_text(self):
        symbols = ["</text><script>alert(1)</script>", "&amp;"]
        grid = "{0} {1}\n{1} {0}\n\n{1} {0}\n{0} {1}\n".format(*symbols)
        root = ElementTree.fromstring(self.call("draw", stdin=grid).stdout)
        self.assertEqual(list(root.iter(SVG + "script")), [])
        self.assertLessEqual(set(symbols), {text.text for text in root.iter(SVG + "text")})

    def test_a_refusal_changes_no_file(self):
        kept = self.folder / "kept"
        kept.write_text(SEVEN)
        draw = ["draw", "--output", "kept"]
        self.assert_refused([*draw, "./kept"], "would replace")
        with kept.open() as redirected:
            result = subprocess.run([self.binary, *draw], stdin=redirected, cwd=self.folder,
                                    capture_output=True, check=False)
        self.assertIn(b"would replace", result.stderr)
        self.assert_refused(draw, "(R1)", stdin=NOT_DISJOINT, code=1)
        self.assert_refused(draw, "--index", stdin=INTERCALATE * 201)
        self.assert_refused([*draw, "--index", 3], "holds 1 record", stdin=SEVEN)
        self.assert_refused(["draw", "kept", "--output", "absent/a.svg"], "cannot be written")
        self.assertEqual(kept.read_text(), SEVEN)


if __name__ == "__main__":
    unittest.main()

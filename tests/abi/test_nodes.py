"""The version scripts: each public function has one node, and the released nodes do not change."""

import re
import unittest

import harness

CORE = harness.public_functions() - {"bm_plugin_format"}
MPI = harness.public_functions(without=()) - harness.public_functions()
LIBRARIES = [("lib/blockmesh.map", "libblockmesh", CORE),
             ("lib/mpi/blockmesh-mpi.map", "libblockmesh-mpi", MPI)]


def listed(script):
    """Pairs of a function and its node."""
    nodes = re.findall(r"(\S+) \{(.*?)\}", (harness.SOURCE / script).read_text(), re.S)
    return [(name, node) for node, body in nodes
            for name in re.findall(r"(\S+);", body.split("local:")[0])]


class Nodes(unittest.TestCase):
    def test_each_public_function_is_in_one_node(self):
        for script, _, declared in LIBRARIES:
            self.assertCountEqual([name for name, _ in listed(script)], declared, script)

    def test_a_released_node_has_what_was_released(self):
        for script, library, _ in LIBRARIES:
            records = harness.SOURCE.glob(f"tests/abi/*/{library}.abi")
            released = set(re.findall(r"<elf-symbol name='(\w+)' version='([^']+)'",
                                      "".join(record.read_text() for record in records)))
            nodes = {node for _, node in released}
            self.assertTrue(nodes)
            self.assertCountEqual([pair for pair in listed(script) if pair[1] in nodes], released)


if __name__ == "__main__":
    unittest.main()

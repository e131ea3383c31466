"""Writes the files in networkx/ and igraph/ from two graphs made for the tests.

Run it in this folder, with NetworkX, SciPy and python-igraph installed.
fixtures_test.go holds what each file must read as.
"""

import igraph
import networkx
import scipy.io

KINDS = {"Ana": "baker", "Bo & Co": "miller", "Čeněk": "baker", "Dee": "farmer"}
TRADES = [("Bo & Co", "Ana", "flour", 2.5), ("Dee", "Bo & Co", "Dee's wheat", 7.0), ("Ana", "Čeněk", "yeast", 0.5)]
KITE = [(0, 1), (0, 2), (1, 2), (2, 3)]

trade = networkx.DiGraph()
trade.add_nodes_from((name, {"kind": kind}) for name, kind in KINDS.items())
trade.add_edges_from((a, b, {"weight": weight, "label": good}) for a, b, good, weight in TRADES)
networkx.write_graphml_xml(trade, "networkx/trade.graphml")
networkx.write_edgelist(trade, "networkx/trade.tsv", delimiter="\t")
networkx.write_weighted_edgelist(trade, "networkx/trade-weighted.csv", delimiter=",")
scipy.io.mmwrite("networkx/trade.mtx", networkx.to_scipy_sparse_array(trade))
scipy.io.mmwrite("networkx/trade-dense.mtx", networkx.to_numpy_array(trade))

kite = networkx.Graph(KITE)
networkx.write_edgelist(kite, "networkx/kite.edgelist")
networkx.write_graphml_xml(kite, "networkx/kite.graphml")
scipy.io.mmwrite("networkx/kite.mtx", networkx.to_scipy_sparse_array(kite))
scipy.io.mmwrite("networkx/kite-dense.mtx", networkx.to_numpy_array(kite))

trade = igraph.Graph(directed=True)
trade.add_vertices(list(KINDS), {"kind": list(KINDS.values())})
trade.add_edges([t[:2] for t in TRADES], {"label": [t[2] for t in TRADES], "weight": [t[3] for t in TRADES]})
trade.write_graphml("igraph/trade.graphml")
trade.write_dimacs("igraph/trade.dimacs", source=3, target=2, capacity="weight")

kite = igraph.Graph(KITE)
kite.write_edgelist("igraph/kite.txt")
kite.vs["name"], kite.es["weight"] = list("abcd"), [1, 2.5, 3, 4]
kite.write_ncol("igraph/kite.ncol")

"""Prints the time and peak memory of reading synthetic ontologies of growing size, in several syntaxes."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

BASE = "https://example.org/big#"
OWL, RDFS = "http://www.w3.org/2002/07/owl#", "http://www.w3.org/2000/01/rdf-schema#"
NOTE = "A definition of the length that real ontologies give. " * 8

# For each syntax: the start, one class, and the end.
TEMPLATES = {
    "RDF/XML": (
        f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="{OWL}" xmlns:s="{RDFS}">',
        f'<Class rdf:about="{BASE}C{{n}}"><s:comment>{NOTE}</s:comment><s:subClassOf><Restriction>'
        f'<onProperty rdf:resource="{BASE}r"/><someValuesFrom rdf:resource="{BASE}D{{n}}"/>'
        "</Restriction></s:subClassOf></Class>\n",
        "</rdf:RDF>",
    ),
    "Turtle": (
        f"@prefix : <{BASE}> . @prefix o: <{OWL}> . @prefix s: <{RDFS}> .\n",
        f':C{{n}} s:comment "{NOTE}" ; s:subClassOf [ o:onProperty :r ; o:someValuesFrom :D{{n}} ] .\n',
        "",
    ),
    "functional": (
        f"Prefix(:=<{BASE}>) Ontology(\n",
        f'AnnotationAssertion(rdfs:comment :C{{n}} "{NOTE}") SubClassOf(:C{{n}} ObjectSomeValuesFrom(:r :D{{n}}))\n',
        ")",
    ),
    "OBO": ("format-version: 1.4\n", f'[Term]\nid: C:{{n}}\ndef: "{NOTE}" []\nrelationship: R:1 D:{{n}}\n', ""),
}
READ = """import resource, sys, time
from repairkit.formats.loading.ontology import read_ontology
start = time.process_time()
read_ontology(sys.argv[1]).axioms
print(f"{time.process_time() - start:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MiB")
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "big.owl"
        for syntax, (start, entry, end) in TEMPLATES.items():
            cells = []
            for megabytes in (4, 40):
                path.write_text(
                    start + "".join(entry.format(n=n) for n in range(megabytes * 10**6 // len(entry))) + end
                )
                run = subprocess.run([sys.executable, "-c", READ, path], check=True, capture_output=True, timeout=900)
                cells.append(run.stdout.decode().strip())
            print("|", " | ".join([syntax, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()

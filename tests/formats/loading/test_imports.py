import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import repairkit
from repairkit.errors import InputError
from repairkit.formats import limits
from repairkit.formats.loading import fetching
from repairkit.formats.loading.ontology import read_ontology
from repairkit.logic import terms
from tests.notation import BASE, PREFIXES, A, B, C, D, sub


def turtle(name, axiom, *imports):
    low, high = axiom
    header = "".join(f"; owl:imports <{each}>" for each in imports)
    return f"{PREFIXES} <{name}> a owl:Ontology {header} . :{low} rdfs:subClassOf :{high} ."


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group>{entries}</group></catalog>'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("REPAIRKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def write(name, text):
        path = tmp_path / "project" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    return write


@pytest.fixture
def server():
    """Serves `pages`: for each path, a text or a function that writes the response."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            httpd.asked.append(self.path)
            page = httpd.pages.get(self.path)
            if callable(page):
                return page(self)
            self.send_response(200 if page else 404)
            self.end_headers()
            return self.wfile.write((page or "").encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        httpd.pages, httpd.asked, httpd.url = {}, [], f"http://127.0.0.1:{httpd.server_port}"
        threading.Thread(target=httpd.serve_forever, args=[0.01], daemon=True).start()
        yield httpd
        httpd.shutdown()


def test_a_named_file_comes_before_the_catalog_and_that_before_a_neighbour(folder):
    main = folder("src/main.ttl", turtle("urn:main", "AB", "urn:part"))
    folder("src/neighbour.ttl", turtle("urn:part", "BC"))
    assert sub(B, C) in read_ontology(main).axioms
    folder("lib/my part.ttl", turtle("urn:other", "BD"))
    folder("catalog-v001.xml", catalog('<uri name="urn:part" uri="lib/my%20part.ttl"/>'))
    assert set(read_ontology(main).axioms) == {sub(A, B), sub(B, D)}
    named = folder("named.ttl", turtle("urn:part", "CD"))
    assert set(read_ontology([main, named]).axioms) == {sub(A, B), sub(C, D)}


def test_a_neighbour_is_found_by_its_version_iri_among_broken_files(folder):
    main = folder("main.ttl", turtle("urn:main", "AB", "https://example.org/part/2"))
    folder("2.ttl", "an ontology, it is not")
    folder("imports/x.owl", f"Ontology(<urn:part> <https://example.org/part/2> SubClassOf(<{B.iri}> <{C.iri}>))")
    assert sub(B, C) in read_ontology(main).axioms


def test_a_cycle_is_followed_once(folder):
    folder("other.ttl", turtle("urn:other", "BC", "urn:main"))
    source = read_ontology(folder("main.ttl", turtle("urn:main", "AB", "urn:other", "urn:main")))
    assert (len(source.documents), set(source.axioms)) == (2, {sub(A, B), sub(B, C)})


def test_an_import_that_is_only_typed_as_an_ontology_is_still_missing(folder):
    with pytest.raises(InputError, match="urn:part"):
        read_ontology(folder("main.ttl", turtle("urn:main", "AB", "urn:part") + "<urn:part> a owl:Ontology ."))


def test_a_missing_import_names_the_remedies_and_the_network_is_left_alone(folder, server):
    server.pages["/part"] = turtle("urn:part", "BC")
    main = folder("main.ttl", turtle("urn:main", "AB", server.url + "/part"))
    with pytest.raises(InputError, match=r"(?s)/part>.*catalog-v001.xml.*--fetch-imports.*--ignore-imports"):
        read_ontology(main)
    (condition,) = repairkit.repair(main, ignore_imports=True).conditions
    assert server.url + "/part" in condition and server.asked == []


def test_a_fetched_import_is_followed_and_cached_and_a_damaged_entry_is_a_miss(folder, server):
    server.pages |= {"/part": turtle("urn:part", "BC", "deeper"), "/deeper": turtle("urn:deeper", "CD")}
    main = folder("main.ttl", turtle("urn:main", "AB", server.url + "/part"))
    for _ in range(2):
        assert len(read_ontology(main, fetch_imports=True).axioms) == 3
    cached = fetching.cache_file(server.url + "/deeper")
    cached.write_bytes(cached.read_bytes()[:-25])
    assert len(read_ontology(main, fetch_imports=True).axioms) == 3
    assert server.asked == ["/part", "/deeper", "/deeper"]


def cut_off(handler):
    handler.send_response(200)
    handler.send_header("Content-Length", "9999")
    handler.end_headers()
    handler.wfile.write(turtle("urn:part", "BC").encode())


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (None, "404"),
        ("<html></html>", "HTML page"),
        (cut_off, "cut off"),
        (lambda _: time.sleep(1), "timed out"),
        ("#" * 5000, "larger than"),
    ],
    ids=["absent", "web page", "cut off", "silent", "large"],
)
def test_a_bad_download_is_an_error_and_is_not_cached(folder, server, monkeypatch, page, cause):
    monkeypatch.setattr(fetching, "SILENCE_SECONDS", 0.3 if cause == "timed out" else 30)
    monkeypatch.setattr(limits, "MOST_BYTES", 4000)
    server.pages["/part"] = page
    with pytest.raises(InputError, match=cause):
        read_ontology(folder("main.ttl", turtle("urn:main", "AB", server.url + "/part")), fetch_imports=True)
    assert not fetching.cache_file(server.url + "/part").exists()


def test_a_fetched_document_cannot_import_a_local_file(folder, server):
    private = folder("private.ttl", turtle("urn:private", "CD"))
    server.pages["/part"] = turtle("urn:part", "BC", private.as_uri())
    with pytest.raises(InputError, match=r"private\.ttl"):
        read_ontology(folder("main.ttl", turtle("urn:main", "AB", server.url + "/part")), fetch_imports=True)


@pytest.mark.parametrize("refer", [lambda iri: iri, lambda iri: [{"@import": iri}]], ids=["plain", "import"])
def test_a_remote_json_ld_context_is_fetched_only_when_asked(folder, server, refer):
    server.pages["/context"] = json.dumps({"@context": {"is": {"@id": terms.RDFS + "subClassOf", "@type": "@id"}}})
    main = folder(
        "main.json", json.dumps({"@context": refer(server.url + "/context"), "@id": BASE + "A", "is": BASE + "B"})
    )
    with pytest.raises(InputError, match="--fetch-imports"):
        read_ontology(main, ignore_imports=True)
    assert server.asked == []
    assert read_ontology(main, fetch_imports=True).axioms == (sub(A, B),)


@pytest.mark.parametrize("name", ["urn:part", "duplicate:urn:part", None], ids=["twice", "marked", "no catalog"])
def test_files_that_differ_and_claim_one_import_are_both_named(folder, name):
    main = folder("main.ttl", turtle("urn:main", "AB", "urn:part"))
    folder("old/part.ttl", turtle("urn:part", "BC"))
    new = folder("new/part.ttl", turtle("urn:part", "BD"))
    if name:
        folder(
            "catalog-v001.xml",
            catalog(f'<uri name="{name}" uri="old/part.ttl"/><uri name="{name}" uri="new/part.ttl"/>'),
        )
    with pytest.raises(InputError, match=r"(?s)(?=.*old/part\.ttl)(?=.*new/part\.ttl)"):
        read_ontology(main)
    assert set(read_ontology([main, new]).axioms) == {sub(A, B), sub(B, D)}
    new.write_text(turtle("urn:part", "BC") + " # the same axioms")
    assert set(read_ontology(main).axioms) == {sub(A, B), sub(B, C)}

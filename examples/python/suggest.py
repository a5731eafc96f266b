"""Puts three words into prefixd's default index and queries them, through generated stubs.

With a server running, from the project's root:

    pip install grpcio-tools
    mkdir -p target/python
    python3 -m grpc_tools.protoc -Iproto --python_out=target/python \\
        --grpc_python_out=target/python proto/prefixd/v1/*.proto
    PYTHONPATH=target/python python3 examples/python/suggest.py localhost:50051
"""

import sys

import grpc
from prefixd.v1 import prefix_search_pb2 as pb
from prefixd.v1.entry_pb2 import Entry
from prefixd.v1.prefix_search_pb2_grpc import PrefixSearchServiceStub

TIMEOUT_SECONDS = 30


def main(address: str) -> None:
    with grpc.insecure_channel(address) as channel:
        prefixd = PrefixSearchServiceStub(channel)

        weights = {"tea": 5, "teapot": 9, "team": 7}
        entries = [Entry(term=term, weight=weight) for term, weight in weights.items()]
        put = prefixd.Put(pb.PutRequest(entries=entries), timeout=TIMEOUT_SECONDS)

        # With min_revision, any node of a cluster answers only once it has the write.
        search = pb.SearchRequest(prefix="tea", min_revision=put.revision)
        batches = prefixd.Search(search, timeout=TIMEOUT_SECONDS)
        print("in order:", *(entry.term for batch in batches for entry in batch.entries))

        # One stream serves every keystroke, and each answer carries its request's number.
        typed = ["te", "teap", "taepot"]
        keystrokes = (
            pb.AutocompleteRequest(
                sequence=number,
                query=pb.SuggestRequest(prefix=text, fuzzy=True, limit=2, min_revision=put.revision),
            )
            for number, text in enumerate(typed)
        )
        for answer in prefixd.Autocomplete(keystrokes, timeout=TIMEOUT_SECONDS):
            if answer.HasField("error"):
                sys.exit(answer.error.message)
            terms = (suggestion.entry.term for suggestion in answer.result.suggestions)
            print(f"{typed[answer.sequence]}:", *terms)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: suggest.py HOST:PORT")
    main(sys.argv[1])

"""The peers' side of the records benchmark.

peers.py duckdb|polars FILE    prints the seconds that the peer's query takes
peers.py parquet CSV FILE      writes the records three times over, shuffled, as DuckDB does by default
"""

import sys
import time

import duckdb
import polars


def with_duckdb(file: str) -> int:
    if file.endswith(".log"):
        lines = "read_csv(?, delim=' ', header=false, quote='\"', all_varchar=true)"
        hour = "date_trunc('hour', strptime(column03, '[%d/%b/%Y:%H:%M:%S'))"
        query = f"SELECT {hour}, column06, count(*) FROM {lines} GROUP BY ALL"
    else:
        reader = {"csv": "read_csv", "jsonl": "read_json", "parquet": "read_parquet"}[file.rsplit(".", 1)[1]]
        query = f"SELECT region, kind, sum(amount) FROM {reader}(?) GROUP BY ALL"
    return len(duckdb.execute(query, [file]).fetchall())


def with_polars(file: str) -> int:
    scan = polars.scan_ndjson if file.endswith(".jsonl") else polars.scan_csv
    return len(scan(file).group_by("region", "kind").agg(polars.col("amount").sum()).collect())


def write_parquet(records: str, file: str) -> None:
    query = "SELECT * FROM read_csv(?) AS record, range(3) ORDER BY hash(record, range)"
    copies = duckdb.sql(query, params=[records])
    copies.write_parquet(file)


if __name__ == "__main__":
    if sys.argv[1] == "parquet":
        write_parquet(sys.argv[2], sys.argv[3])
    else:
        # The first query of a process also loads the peer's own code.
        duckdb.execute("SELECT ?", [1]).fetchall()
        start = time.perf_counter()
        assert {"duckdb": with_duckdb, "polars": with_polars}[sys.argv[1]](sys.argv[2]) > 0
        print(time.perf_counter() - start)

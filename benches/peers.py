"""Prints the seconds that DuckDB or Polars takes to sum the benchmark's records: peers.py NAME FILE ROWS"""

import sys
import time

import duckdb
import polars


def with_duckdb(file: str, rows: str) -> int:
    key = "date_trunc('month', time)" if rows == "time" else rows
    return len(duckdb.execute(f"SELECT {key}, kind, sum(amount) FROM read_csv(?) GROUP BY ALL", [file]).fetchall())


def with_polars(file: str, rows: str) -> int:
    key = polars.col(rows).str.to_datetime().dt.truncate("1mo") if rows == "time" else polars.col(rows)
    return len(polars.scan_csv(file).group_by(key, "kind").agg(polars.col("amount").sum()).collect())


if __name__ == "__main__":
    start = time.perf_counter()
    assert {"duckdb": with_duckdb, "polars": with_polars}[sys.argv[1]](*sys.argv[2:]) > 0
    print(time.perf_counter() - start)

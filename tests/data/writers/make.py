"""Writes the files beside it with the real libraries. The figures are invented."""

import datetime as dt
import os
from decimal import Decimal

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

os.chdir(os.path.dirname(os.path.abspath(__file__)))
counts: dict[str, list[int]] = {"a": [1, 2, 3], "b": [4, 7, 9]}
pd.DataFrame({"city": ["Oslo", "Lima", "Pune"], **counts}, index=[40, 7, 23]).drop(7).to_parquet("pandas-index.parquet")
pd.DataFrame(counts, index=pd.RangeIndex(2019, 2022, name="year")).to_parquet("pandas-range.parquet", row_group_size=2)
starts: dict[str, tuple[str, str]] = {"month": ("2031-01", "M"), "quarter": ("2031-01", "Q"), "week": ("2031-03-14", "W")}
periods = {name: pd.period_range(start, periods=2, freq=unit) for name, (start, unit) in starts.items()}
pd.DataFrame({"a": [1, 2], **periods}).to_parquet("pandas-periods.parquet")
times = pl.Series([dt.datetime(2031, 1, 1, 0, 30), dt.datetime(2031, 2, 1, 0, 30)]).dt.replace_time_zone("Asia/Tokyo")
pl.DataFrame({"time": times, "took": [dt.timedelta(hours=26), dt.timedelta(minutes=30)]}).write_parquet("polars.parquet")
rows = "(DATE '9999-12-31', INTERVAL 1 DAY), (DATE '2031-03-14', INTERVAL 90 MINUTE)"
duckdb.sql(f"COPY (SELECT * FROM (VALUES {rows}) t(until, took)) TO 'duckdb.parquet'")
wide = pa.array([Decimal("1.5"), Decimal("-256")], pa.decimal256(76, 38))
pq.write_table(pa.table({"k": ["x", "y"], "a": wide}), "pyarrow-decimal.parquet")

with xlsxwriter.Workbook("xlsxwriter.xlsx") as book:
    sheet = book.add_worksheet("sums")
    for row, cells in enumerate([["k", "a", "b"], ["x", 1, "=B2*2"], ["y", 3, 4], ["z", 5, 7]]):
        sheet.write_row(row, 0, cells)
    sheet.set_row(2, None, None, {"hidden": True})
    sheet = book.add_worksheet("times")
    sheet.write_column(0, 0, ["k", "x", "y"])
    columns = [("lap", "mm:ss.00", [9.58 / 86400, 0.4 / 86400]), ("shift", "h:mm", [0.5, 1.125]), ("mixed", "[>1]0.0;0%", [12, 0.5])]
    for column, (name, code, values) in enumerate(columns, 1):
        sheet.write_column(0, column, [name, *values], book.add_format({"num_format": code}))

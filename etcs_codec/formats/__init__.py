"""Reading and writing files: lines, rule sets, plans, reports, laboratory XML and Parquet."""

from typing import TYPE_CHECKING

from etcs_codec.lazy import lazy_names

__all__ = [
    "read_line",
    "read_log_hex",
    "read_plan",
    "read_rule_set",
    "read_trackside",
    "write_parquet",
    "write_plan",
    "write_report",
    "write_template",
    "write_trackside",
]

if TYPE_CHECKING:
    from etcs_codec.formats.line_reader import read_line
    from etcs_codec.formats.line_template import write_template
    from etcs_codec.formats.logs import read_log_hex
    from etcs_codec.formats.parquet import write_parquet
    from etcs_codec.formats.plan_folder import write_plan
    from etcs_codec.formats.plan_json import read_plan
    from etcs_codec.formats.report import write_report
    from etcs_codec.formats.rule_set import read_rule_set
    from etcs_codec.formats.trackside_reader import read_trackside
    from etcs_codec.formats.trackside_writer import write_trackside
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        read_line="line_reader",
        read_log_hex="logs",
        read_plan="plan_json",
        read_rule_set="rule_set",
        read_trackside="trackside_reader",
        write_parquet="parquet",
        write_plan="plan_folder",
        write_report="report",
        write_template="line_template",
        write_trackside="trackside_writer",
    )

"""A workbook for suppliers to quote in."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.catalog.quotes import BIDDERS
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.parameters import (
    FileOutput,
    FolderOutput,
    TableInput,
    Text,
)
from sitesupply.processing_algorithms.support.sourcing_parameters import DEMAND

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class RequestQuotes(Algorithm):
    title = "Request quotes"
    topic = Topic.PROCUREMENT
    summary = (
        "Writes a workbook that tells suppliers what is needed, how much, when and where, with "
        "checked cells for their price, delivery fee, truck capacity, lead time and position.\n\n"
        "Give a returned workbook, or a folder of them, to 'Select suppliers and deliveries' as "
        "its quotes."
    )
    keywords = "RFQ, tender, enquiry, bid, Excel, procurement"
    packages = ("openpyxl",)
    declarations = (
        DEMAND,
        TableInput(
            "SUPPLIERS",
            "Suppliers to ask",
            "Their names and positions are filled in, and each gets a workbook of its own.",
            BIDDERS,
            optional=True,
        ),
        Text(
            "NOTE",
            "Note to suppliers",
            "A line under the title, such as the currency, whom to reply to, and by when.",
        ),
        FileOutput(
            "OUTPUT",
            "Quote workbook",
            "One to send to anyone. With suppliers to ask, it lists them all, for your own use.",
            "Excel workbook (*.xlsx)",
        ),
        FolderOutput(
            "WORKBOOKS",
            "Workbook for each supplier",
            "With suppliers to ask: a folder of workbooks that each name only their own supplier.",
        ),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.sourcing.quote_request import request_quotes
        from sitesupply.logistics.sourcing.quote_workbook import write_workbook

        demand, bidders = inputs.table("DEMAND"), inputs.optional_table("SUPPLIERS")
        request, note = (
            request_quotes(demand, bidders, inputs.ground, progress),
            inputs.text("NOTE"),
        )
        checkpoint(progress, 0.2)
        outputs.file("OUTPUT", lambda path: write_workbook(request, path, note, progress))
        checkpoint(progress, 0.5)
        if bidders is not None and outputs.wants("WORKBOOKS"):
            folder, requests = outputs.folder("WORKBOOKS"), list(request.by_supplier())
            for done, (name, own) in enumerate(requests):
                checkpoint(progress, 0.5 + 0.5 * done / len(requests))
                write_workbook(own, outputs.staging.path(folder / name), note, progress)
            progress.message(f"Send each supplier its own workbook from {folder}.")

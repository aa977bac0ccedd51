"""Charts, the HTML report and workbooks."""

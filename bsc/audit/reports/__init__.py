"""An audit written out: as text, JSON, CSV, Markdown or HTML."""

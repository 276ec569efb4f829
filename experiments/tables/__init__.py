"""The tables of one run folder, and their Markdown, LaTeX, HTML and terminal forms."""

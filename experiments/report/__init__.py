"""The comparison of several solvers, as Markdown, LaTeX and HTML with plots."""

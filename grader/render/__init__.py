"""Pages, PDFs and charts."""

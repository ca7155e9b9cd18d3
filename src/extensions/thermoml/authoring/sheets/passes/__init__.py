"""Each turns one of the layouts that journals print into a plain table."""

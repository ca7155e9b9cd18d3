"""From bytes to well-formed XML text: unpacking, decoding, recognising and repairing."""

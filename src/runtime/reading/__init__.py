"""What the general reader is made of, and the loading of whole documents."""

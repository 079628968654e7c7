"""The compiled steps. A change to any file here compiles them all again."""

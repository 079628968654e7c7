"""A street map, prepared from an OpenStreetMap extract."""

"""Why a care is left out, in sentences."""

"""Why a care is left out, what would fix it, and what each rule costs."""

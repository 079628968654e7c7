"""The paper's integer linear programme, extended to every rule."""
